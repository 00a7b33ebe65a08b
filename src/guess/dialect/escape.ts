import { decodeUtf8, platform } from '#platform';
import { BACKSLASH } from '../../core/bytes';
import type { Escape } from '../../core/report';
import type { Grammar } from '../../tokenizer/grammar';
import { BROKEN } from '../../tokenizer/layout';
import type { Previewer } from '../lines/preview';
import type { Sample } from '../sample';

/** A record that cannot be read counts as this many that have another width. */
const BROKEN_WEIGHT = 2;

/** Backslash only where it reads the sample better: in "C:\temp\" it escapes nothing. */
export function guessEscape({ whole }: Sample, grammar: Grammar, previewer: Previewer, width: number): Escape {
  if (
    grammar.quote === null ||
    platform.indexOf(whole, BACKSLASH, 0) < 0 ||
    !decodeUtf8(whole).includes(`\\${grammar.quote}`)
  )
    return 'double';
  const troubles = (style: Escape): { broken: number; all: number } => {
    let broken = 0;
    let uneven = 0;
    previewer.scan(whole, { ...grammar, escape: style, quoteMode: 'strict' }, (block) => {
      for (let record = 0; record < block.recordCount; record++) {
        const cells = block.width(record);
        if (cells === BROKEN) broken++;
        else if (cells > 0 && cells !== width) uneven++;
      }
      return true;
    });
    return { broken, all: BROKEN_WEIGHT * broken + uneven };
  };
  const doubled = troubles('double');
  return doubled.broken > 0 && troubles('backslash').all < doubled.all ? 'backslash' : 'double';
}
