import { byteStringOfText, extensionOf } from '../../../../runtime/slang/index.ts';
import { reporting } from '../../varmm/faults.ts';
import { saveFile } from '../../varmm/saving.ts';
import { drawFigure } from '../drawing/index.ts';
import type { Scene } from '../drawing/scene.ts';
import { refuse, type Figure } from '../figure.ts';
import { pdfOf, postScriptOf } from './print.ts';
import { pngOf } from './raster.ts';
import { svgOf } from './svg.ts';

const WRITERS: Record<string, (scene: Scene) => string | Uint8Array> = {
  '.svg': (scene) => byteStringOfText(svgOf(scene)),
  '.png': pngOf,
  '.pdf': pdfOf,
  '.ps': postScriptOf,
  '.eps': postScriptOf,
};

const OTHER_PICTURES = /^\.(jpe?g|gif|tiff?|bmp|webp)$/;

/** The name's extension chooses the format. With any other it is PostScript, as it is in ChIPS. */
export function saveFigure(figure: Figure, path: string): void {
  const extension = extensionOf(path).toLowerCase();
  if (OTHER_PICTURES.test(extension)) {
    refuse(`cannot write ${extension} files, only ${Object.keys(WRITERS).join(', ')}`);
  }
  const contents = (WRITERS[extension] ?? postScriptOf)(drawFigure(figure));
  reporting(`cannot write ${path}`, () => saveFile(path, [contents]));
}
