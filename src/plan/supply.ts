import type { ByteWindow } from '../core/byte-window';
import type { Transcoder } from '../encoding/transcoder';
import type { DecoderFindings } from './decoder-findings';

export const NEEDS_INPUT = Symbol('needs input');

/** Synchronous work that yields where it has to wait, for input or for a promise. Run it with `yield*`. */
export type Waiting<Result = void> = Generator<typeof NEEDS_INPUT | Promise<void>, Result, void>;

/** The decoded input, for whoever reads records from it. */
export interface Supply {
  readonly window: ByteWindow;
  readonly transcoder: Readonly<Pick<Transcoder, 'encoding' | 'bom'>>;
  readonly findings: DecoderFindings;
  /** Whether the source has failed, and all that came before is in the window. */
  readonly hasFailed: boolean;
  /** Brings more into the window. False once there is no more; throws if that is because the source has failed. */
  fill(): Waiting<boolean>;
  /** Lets go of the input in front of this offset. */
  dropBefore(position: number): void;
}
