// Slides as a .pptx. This is a part of its own, since its library is large.

import PptxGenJS from "pptxgenjs";
import { themeColour } from "../dom";
import type { Work } from "../state/work";
import { dataURL, imageOf, pngOf, provenanceOf } from "./picture";
import { qrCode } from "./qr";

export interface Slide {
  title: string;
  sentence: string;
  /** The picture, as SVG. */
  markup: string;
  /** What its link opens. */
  work: Work;
}

/** In inches, on a slide of 13.33 by 7.5. */
const places = {
  title: { x: 0.4, y: 0.2, w: 12.5, h: 0.8 },
  picture: { x: 0.4, y: 1.05, w: 10.5, h: 5.1 },
  sentence: { x: 0.4, y: 6.2, w: 12.5, h: 1.1 },
  code: { x: 11.05, y: 3.7, w: 2, h: 2 },
  link: { x: 10.95, y: 5.72, w: 2.2, h: 0.4 },
};
/** Office takes no link much longer than this. */
const longestHyperlink = 2000;

const colour = (name: string) => themeColour(name).slice(1);

export async function presentationOf(slides: AsyncIterable<Slide>, linkTo: (work: Work) => string) {
  const deck = new PptxGenJS();
  deck.layout = "LAYOUT_WIDE";
  deck.author = deck.company = deck.subject = "";
  const words = { color: colour("text"), align: "left", valign: "middle", margin: 0 } as const;
  // Placeholders, so that an outline, a screen reader and another theme all find the words.
  deck.defineSlideMaster({
    title: "cellwake",
    background: { color: colour("ground") },
    objects: [
      {
        placeholder: { options: { name: "title", type: "title", ...places.title, ...words, fontSize: 30, bold: true }, text: "" },
      },
      { placeholder: { options: { name: "sentence", type: "body", ...places.sentence, ...words, fontSize: 22 }, text: "" } },
    ],
  });

  let [count, hasEveryLink, hasEveryCode] = [0, true, true];
  for await (const { title, sentence, markup, work } of slides) {
    const [slide, link] = [deck.addSlide({ masterName: "cellwake" }), linkTo(work)];
    if (count++ === 0) deck.title = title;
    slide.addText(title, { placeholder: "title" });
    slide.addText([{ text: sentence, options: { fontSize: sentence.length > 140 ? 18 : 22 } }], { placeholder: "sentence" });

    const { width, height } = await imageOf(markup);
    const { x, y, w, h } = places.picture;
    const scale = Math.min(w / width, h / height);
    const fitted = { x, y: y + (h - scale * height) / 2, w: scale * width, h: scale * height };
    const isLinked = link.length <= longestHyperlink;
    const picture = await pngOf(markup, provenanceOf(isLinked ? link : ""), 2400 / width);
    slide.addImage({ data: await dataURL(picture), ...fitted, altText: sentence });

    const code = qrCode(link);
    if (code) {
      const image = await pngOf(new XMLSerializer().serializeToString(code), link, 8);
      slide.addImage({ data: await dataURL(image), ...places.code, altText: "QR code of the live scene" });
    }
    const look = { fontSize: 14, color: colour("measuring") };
    if (isLinked)
      slide.addText([{ text: "Open the live scene", options: { ...look, hyperlink: { url: link } } }], {
        ...places.link,
        align: "center",
      });
    [hasEveryLink, hasEveryCode] = [hasEveryLink && isLinked, hasEveryCode && Boolean(code)];
  }

  const file = await deck.write({ outputType: "blob", compression: true });
  const caveat = hasEveryLink
    ? ""
    : ` This scene is too large for a slide’s link${hasEveryCode ? "" : " or QR code"}: bring the offline file to show it live.`;
  return { file: file as Blob, caveat };
}
