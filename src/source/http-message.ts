// A Response or a Request as a source.
import { CsvError } from '../core/errors';
import { encodingName } from '../options/encoding-name';
import { byteLength, type ChunkReader } from './chunks';

/** A `Response` or a `Request`, of any runtime. */
export interface HttpMessage {
  readonly body: object | null;
  readonly bodyUsed: boolean;
  readonly headers: { get(name: string): string | null };
}

type Message = HttpMessage & Partial<Pick<Response, 'ok' | 'status' | 'type'>>;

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
    charset: charset && encodingName(charset),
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
