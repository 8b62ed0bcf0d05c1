// All that the worker needs of Node or of a browser. It is bundled apart, so that one worker serves both.
export { findCodec } from '../table/csv/codecs';
export { platform } from './platform';
