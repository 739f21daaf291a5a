import { systemError, UNAVAILABLE } from '../system/records.ts';

function unavailable(): never {
  throw systemError(UNAVAILABLE, 'the libraries for this need more than ES5');
}

export { unavailable as deflate, unavailable as inflate, unavailable as sha1 };
