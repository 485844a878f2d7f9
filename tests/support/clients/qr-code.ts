import jsQR from 'jsqr';

/** Reads half blocks as a camera would: light where they are drawn. */
export function scanQrCode(output) {
  const lines = output.split('\n').filter((line) => /^[█▀▄ ]+$/.test(line));
  const rows = lines.flatMap((line) =>
    ['█▀', '█▄'].map((lit) => [...line].map((one) => lit.includes(one))),
  );
  const scale = 4;
  const [width, height] = [rows[0].length * scale, rows.length * scale];
  const pixels = Uint8ClampedArray.from({ length: 4 * width * height }, (_, at) => {
    const [x, y] = [(at >> 2) % width, (at >> 2) / width].map((one) => Math.floor(one / scale));
    return rows[y][x] ? 255 : 0;
  });
  return jsQR(pixels, width, height, { inversionAttempts: 'dontInvert' })?.data;
}
