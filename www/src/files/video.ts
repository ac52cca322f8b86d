import { movingShare, stepMilliseconds } from "../state/player";
import type { Poster } from "./poster";

/** PowerPoint plays H.264 everywhere; WebM is for browsers that cannot record it. */
const formats = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm"];
const frameMs = 1000 / 30;

/** Records the steps as they play, so it takes as long as they do. */
export async function recordVideo(
  poster: Poster,
  steps: number,
  stop: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Blob> {
  const mimeType = formats.find((format) => window.MediaRecorder?.isTypeSupported(format));
  if (!mimeType) throw new Error("this browser cannot record video");
  poster.draw(0, 0);
  const recorder = new MediaRecorder(poster.canvas.captureStream(), { mimeType, videoBitsPerSecond: 5e6 });
  const recorded = new Promise<Blob>((resolve) => recorder.addEventListener("dataavailable", ({ data }) => resolve(data)));
  recorder.start();

  const stepMs = stepMilliseconds(steps);
  const totalMs = steps * stepMs + 1000;
  for (let start = performance.now(), elapsed = 0; elapsed < totalMs && !stop.aborted; elapsed = performance.now() - start) {
    const index = Math.min(steps - 1, Math.floor(elapsed / stepMs));
    poster.draw(index, Math.min(1, (elapsed / stepMs - index) / movingShare));
    onProgress(elapsed / totalMs);
    await new Promise((resolve) => setTimeout(resolve, frameMs - ((performance.now() - start) % frameMs)));
  }
  recorder.stop();
  const video = await recorded;
  stop.throwIfAborted();
  if (video.size === 0) throw new Error("the browser recorded nothing");
  return new Blob([video], { type: mimeType.split(";")[0] });
}
