import { loadPart } from "../assets";
import { h } from "../dom";
import type { Caption, Film } from "./film";
import { imageOf } from "./picture";

/** PowerPoint plays H.264 everywhere; WebM is for browsers that cannot record it. */
const formats = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm"];
const frameMs = 1000 / 30;

/** Records a film as it plays, so it takes as long as that does. */
export async function recordVideo(
  film: Film,
  picture: (caption: Caption) => Promise<string>,
  stop: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Blob> {
  const mimeType = formats.find((format) => window.MediaRecorder?.isTypeSupported(format));
  if (!mimeType) throw new Error("this browser cannot record video");
  const frameAt = async (milliseconds: number) => imageOf(await picture(film.at(milliseconds)));
  const first = await frameAt(0);
  const canvas = h("canvas", { width: first.width, height: first.height });
  const pen = canvas.getContext("2d");
  pen?.drawImage(first, 0, 0);
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType, videoBitsPerSecond: 5e6 });
  const recorded = new Promise<Blob>((resolve) => recorder.addEventListener("dataavailable", ({ data }) => resolve(data)));
  recorder.start();

  const start = performance.now();
  for (let elapsed = 0; elapsed < film.durationMs && !stop.aborted; elapsed = performance.now() - start) {
    pen?.drawImage(await frameAt(elapsed), 0, 0);
    onProgress(elapsed / film.durationMs);
    await new Promise((resolve) => setTimeout(resolve, frameMs - ((performance.now() - start) % frameMs)));
  }
  recorder.stop();
  const lengthMs = performance.now() - start;
  const video = new Blob([await recorded], { type: mimeType.split(";")[0] });
  stop.throwIfAborted();
  if (video.size === 0) throw new Error("the browser recorded nothing");
  if (video.type !== "video/webm") return video;
  // Recorded WebM may lack its duration, without which players cannot seek.
  const { fixWebmDuration } = await loadPart<typeof import("./webm")>("webm");
  return fixWebmDuration(video, lengthMs, { logger: false });
}
