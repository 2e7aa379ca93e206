// Draws an SVG file as an image, stretched over a canvas.

export default async function draw({ base64, width, height }) {
  const image = new Image();
  // From any other address, a file with a <foreignObject> could not be read back from the canvas.
  image.src = `data:image/svg+xml;base64,${base64}`;
  await image.decode();
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  // drivers.py takes the bottom row first.
  context.setTransform(1, 0, 0, -1, 0, height);
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  return { width, height, pixels: new Uint8Array(context.getImageData(0, 0, width, height).data).toBase64() };
}
