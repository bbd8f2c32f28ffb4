// The resolvers, each under the `kind` of its selector.
export { elementResolver as element } from './element.js';
export { pictureResolver as picture } from './picture.js';
export { rectResolver as rect } from './rect.js';
