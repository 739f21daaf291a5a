/** A host that lets a script in each language steer towards a target. Run it with `node examples/host/main.mjs`. */
import { fileURLToPath } from 'node:url';
import { boron, createEnvironment, scheme, slang } from 'cellc/embed';
import { Vector, vectorType } from './vector.mjs';

const SCRIPTS = [
  [scheme, 'steer.scm'],
  [slang, 'steer.sl'],
  [boron, 'steer.b'],
];

for (const [language, file] of SCRIPTS) {
  const env = createEnvironment(language, { limits: { milliseconds: 5000, depth: 1000 } });
  env.defineType(vectorType);
  env.define('target', new Vector(8, 4));
  env.define('arrive', (place) => console.log(`${language.name} is at ${place.x}, ${place.y}`), {
    parameters: [vectorType],
  });
  env.evaluateFile(fileURLToPath(new URL(file, import.meta.url)));
  let place = new Vector(0, 0);
  while (place) place = env.call('steer', place);
  env.runHook('finish');
  env.dispose();
}
