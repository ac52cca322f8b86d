export const previewImage = "preview.png";

const tag = ([property, content]: [string, string]) =>
  `<meta property="${property}" content="${content.replaceAll('"', "%22")}" />`;

/** What a chat or a social site shows for a shared link. The picture needs the site's whole address. */
export function linkPreview(siteURL: string | undefined): string {
  const tags: Record<string, string> = {
    "og:type": "website",
    "og:title": "cellwake: wake only the access points you need",
    "og:description":
      "Watch a cell-free mobile network choose which access points can sleep, then try to beat it. It all runs in your browser.",
  };
  if (siteURL) {
    if (!/^https?:\/\//.test(siteURL)) throw new Error(`SITE_URL must start with https:// or http://, not "${siteURL}"`);
    tags["og:image"] = new URL(previewImage, siteURL.replace(/\/?$/, "/")).href;
    tags["og:image:alt"] = "A map on which five access points glow and serve seven users";
  }
  return `${Object.entries(tags).map(tag).join("")}<meta name="twitter:card" content="${siteURL ? "summary_large_image" : "summary"}" />`;
}
