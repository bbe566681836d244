import { CM_PER_INCH, svgFile, type ExportedFigure } from '../../../export/figure/draw';
import { withResolution } from '../../../export/figure/png-resolution';
import { bytesOf } from '../../../export/zip';

export function pixelsOf({ widthCm, heightCm }: ExportedFigure, dotsPerInch: number): [number, number] {
  const pixels = (cm: number): number => Math.round((cm / CM_PER_INCH) * dotsPerInch);
  return [pixels(widthCm), pixels(heightCm)];
}

export async function pngOf(figure: ExportedFigure, dotsPerInch: number): Promise<Blob> {
  const [width, height] = pixelsOf(figure, dotsPerInch);
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svgFile(figure)) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const png = await new Promise<Blob | null>((resolve) => {
    const context = canvas.getContext('2d')!;
    context.fillStyle = '#fff';
    context.fillRect(0, 0, width, height);
    context.drawImage(image, 0, 0, width, height);
    canvas.toBlob(resolve, 'image/png');
  }).catch(() => null);
  if (!png)
    throw new Error(
      `The browser cannot make a picture of ${width} × ${height} pixels. Choose a lower resolution, or SVG or PDF.`,
    );
  return withResolution(await bytesOf(png), dotsPerInch);
}
