// A Response or a Request as a source.
import { CsvError } from '../core/errors';
import { createDecoder } from '../encoding/charsets';
import type { EncodingWitness } from '../encoding/transcoder';
import { encodingName } from '../options/encoding-name';
import { byteLength } from './intake';
import type { ChunkReader } from './source';

/** A `Response` or a `Request`, of any runtime. */
export interface HttpMessage {
  readonly body: object | null;
  readonly bodyUsed: boolean;
  readonly headers: { get(name: string): string | null };
}

type Message = HttpMessage & Partial<Pick<Response, 'ok' | 'status' | 'type'>>;

const USUAL_GUESS = 'windows-1252';
/** Servers send these for any text, whatever it is in. */
const DEFAULT_CHARSET = /^(?:iso-?8859-1|latin1|us-ascii|windows-1252)$/;

export function isHttpMessage(source: object): source is HttpMessage {
  return 'bodyUsed' in source && typeof (source as HttpMessage).headers?.get === 'function';
}

export function messageReader(message: Message, body: ChunkReader): ChunkReader {
  const contentType = message.headers.get('content-type') ?? '';
  const [, charset] = /;\s*charset="?([\w.:-]+)/i.exec(contentType) ?? [];
  const fault = faultOf(message, contentType);
  let size = statedLength(message);
  let bytes = 0;
  return {
    get size() {
      return size;
    },
    witness: charset ? witnessFor(encodingName(charset)) : undefined,
    async next() {
      if (fault) throw fault;
      const chunk = await body.next();
      bytes += chunk === undefined ? 0 : byteLength(chunk);
      if (size !== undefined && (chunk === undefined ? bytes !== size : bytes > size)) size = undefined;
      return chunk;
    },
    close: (reason) => body.close(reason),
  };
}

/** No message has the URL, which may hold a secret. */
function faultOf({ ok, status, bodyUsed }: Message, contentType: string): CsvError | undefined {
  if (ok === false) {
    const reason = `The server answered with the status ${status}, and not with the file.`;
    return new CsvError('invalid-input', reason, { reason });
  }
  if (bodyUsed)
    return new CsvError('invalid-input', 'The body has been read already. Pass a clone that was made before.');
  if (!/^multipart\/form-data/i.test(contentType)) return undefined;
  return new CsvError('invalid-input', 'The body is a form. Await its formData(), and pass the file from that.');
}

/** A response is unpacked on the way, and one from another origin does not even show that. */
function statedLength({ headers, ok, type }: Message): number | undefined {
  const length = headers.get('content-length') ?? '';
  const isUnpacked = ok !== undefined && (headers.get('content-encoding') ?? 'identity') !== 'identity';
  return /^\d+$/.test(length) && !isUnpacked && type !== 'cors' ? Number(length) : undefined;
}

/** The charset is believed if it can read the bytes. It is sure unless they speak for another encoding. */
function witnessFor(charset: string): EncodingWitness {
  return (bytes, guess) => {
    if (DEFAULT_CHARSET.test(charset)) return { encoding: guess, isSure: guess === USUAL_GUESS };
    const text = charset.startsWith('utf-') ? undefined : decoded(bytes, charset);
    if (text === undefined) return { encoding: guess, isSure: false };
    return { encoding: charset, isSure: guess === USUAL_GUESS || text === decoded(bytes, guess) };
  };
}

/** Undefined if the encoding is not known, or lacks one of the bytes. */
function decoded(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const text = createDecoder(encoding).write(bytes);
    return text.isWellFormed() ? text : undefined;
  } catch {
    return undefined;
  }
}
