// Share gives the link at once. Its QR codes and snippets are a part of their own.

import { computed, effect, signal } from "@preact/signals-core";
import { loadPart } from "../assets";
import { byId, setText } from "../dom";
import { errorText } from "../format";
import type { App } from "../state/app";
import { onlyOneSetup } from "../state/networks";
import { copyable } from "./copyable";
import { addressOf } from "./scene-link";

export function bindShare(app: App): void {
  const isOpen = signal(false);
  byId("open-share").addEventListener("click", () => (isOpen.value = true));
  byId("share").addEventListener("close", () => (isOpen.value = byId("share", HTMLDialogElement).open));
  byId("share-local").hidden = location.protocol !== "file:" && !["localhost", "127.0.0.1"].includes(location.hostname);
  byId("share-link").append(copyable("Link", "", () => (isOpen.value ? addressOf(app) : undefined)));
  effect(() => {
    const { setups } = app.journal.work.value;
    setText(byId("share-setups"), setups ? `The link holds ${onlyOneSetup(setups)}. Send that file too.` : "");
  });

  const hasCode = computed(() => app.view.value.qr === "1");
  let isAsked = false;
  effect(() => {
    if ((!isOpen.value && !hasCode.value) || isAsked) return;
    isAsked = true;
    loadPart<typeof import("./share-part")>("share").then(
      (part) => part.bind(app, isOpen),
      (error: unknown) => {
        isAsked = false;
        if (isOpen.value) setText(byId("qr"), `No QR code or snippets: ${errorText(error)}.`);
        else app.notify(`No QR code: ${errorText(error)}.`, "error");
      },
    );
  });
}
