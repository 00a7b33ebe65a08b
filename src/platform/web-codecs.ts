import type { CreateCodec } from './platform';

export { openTextDecoder as openDecoder } from './text-decoder';
export { detectCharsets } from './web-detector';

export const createCodec: CreateCodec = () => undefined;
