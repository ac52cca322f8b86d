// A zip archive of a few small files, which are stored as they are.

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

const two = (value: number) => [value & 0xff, (value >>> 8) & 0xff];
const four = (value: number) => [...two(value), ...two(value >>> 16)];

/** Takes each file's content by its path. Text is written as UTF-8. */
export function zip(files: Record<string, string | Uint8Array<ArrayBuffer>>): Blob {
  const [version, hasUTF8Names, stored, midnight, firstDayOf1980] = [20, 0x800, 0, 0, 0x21];
  const [parts, directory, encoder] = [[] as BlobPart[], [] as number[], new TextEncoder()];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, data] = [encoder.encode(path), typeof content === "string" ? encoder.encode(content) : content];
    const description = [
      ...[version, hasUTF8Names, stored, midnight, firstDayOf1980].flatMap(two),
      ...[crc32(data), data.length, data.length].flatMap(four),
      ...[name.length, 0].flatMap(two),
    ];
    const header = Uint8Array.of(...four(0x04034b50), ...description, ...name);
    const noCommentOrAttributes = new Uint8Array(10);
    directory.push(...four(0x02014b50), ...two(version), ...description, ...noCommentOrAttributes, ...four(offset), ...name);
    parts.push(header, data);
    offset += header.length + data.length;
  }
  const { length } = Object.keys(files);
  const end = [...four(0x06054b50), ...[0, 0, length, length].flatMap(two), ...four(directory.length), ...four(offset), 0, 0];
  return new Blob([...parts, Uint8Array.from(directory), Uint8Array.from(end)]);
}
