const SIGNIFICANT_DIGITS = 4;
const MOST_DECIMALS = 4;
const LARGEST_PLAIN = 1e8;
const SMALLEST_PLAIN = 1e-4;
/** Smaller than any quantity of a plant: round-off. */
const NOTHING = 1e-9;

export function formatNumber(value: number | null): string {
  if (value === null || !Number.isFinite(value)) return "no value";
  const size = Math.abs(Number(value.toPrecision(SIGNIFICANT_DIGITS)));
  if (size < NOTHING) return "0";
  if (size >= LARGEST_PLAIN || size < SMALLEST_PLAIN) return value.toExponential(2);
  const decimals = SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(size));
  return value.toFixed(Math.min(MOST_DECIMALS, Math.max(0, decimals)));
}

/** Without the round-off of a unit conversion, and without trailing zeros. */
export function formatPlain(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

/** Hours, minutes and seconds; the hours run past 24. */
export function formatTime(seconds: number, decimals = 0): string {
  const size = Number(Math.abs(seconds).toFixed(decimals));
  const minutes = String(Math.floor(size / 60) % 60).padStart(2, "0");
  const rest = (size % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, "0");
  return `${seconds < 0 ? "−" : ""}${Math.floor(size / 3600)}:${minutes}:${rest}`;
}

export function formatSpan(seconds: number): string {
  // 80 min reads better than 1.33 h.
  if (seconds >= 2 * 3600 || seconds === 3600) return `${formatPlain(seconds / 3600, 3)} h`;
  return seconds >= 60 ? `${formatPlain(seconds / 60, 3)} min` : `${formatPlain(seconds, 3)} s`;
}

/** What an operator typed, as a number. A comma before three digits could be either kind, and is refused. */
export function parseNumber(typed: string): number | undefined {
  const text = typed.trim().replace("−", "-");
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) return undefined;
  const plain = text.replace(",", ".");
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain));
  return isNumber ? Number(plain) : undefined;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
