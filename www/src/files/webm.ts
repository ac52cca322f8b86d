// A part of its own, fetched only for a video.

export { fixWebmDuration } from "@fix-webm-duration/fix";
