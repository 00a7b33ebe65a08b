// Intl knows some ids of three letters that are no IANA names. Those that are not listed here have one plain meaning.

/** Intl takes each of these for the last of its zones, though people mostly mean another. */
const MISLEADING: Readonly<Record<string, readonly string[]>> = {
  ACT: ['Australia/Sydney', 'America/Rio_Branco', 'Australia/Darwin'],
  ART: ['America/Argentina/Buenos_Aires', 'Africa/Cairo'],
  AST: ['America/Halifax', 'America/Puerto_Rico', 'Asia/Riyadh', 'America/Anchorage'],
  BST: ['Europe/London', 'Asia/Dhaka'],
  ECT: ['America/Guayaquil', 'Europe/Paris'],
  MIT: ['Pacific/Marquesas', 'Pacific/Apia'],
  NST: ['America/St_Johns', 'Pacific/Auckland'],
  SST: ['Pacific/Pago_Pago', 'Asia/Singapore', 'Pacific/Guadalcanal'],
};

/** Intl takes each of these for the first of its zones, as most people do. */
const SHARED: Readonly<Record<string, readonly string[]>> = {
  CST: ['America/Chicago', 'Asia/Shanghai', 'America/Mexico_City', 'America/Havana'],
  IST: ['Asia/Kolkata', 'Europe/Dublin', 'Asia/Jerusalem'],
};

/** The zones that an abbreviation may stand for, if Intl would pick an unlikely one. */
export function zonesOfMisleading(name: string): readonly string[] | undefined {
  return MISLEADING[name.toUpperCase()];
}

/** The zones that share an abbreviation, if Intl picks the likeliest. That one comes first. */
export function zonesSharing(name: string): readonly string[] | undefined {
  return SHARED[name.toUpperCase()];
}
