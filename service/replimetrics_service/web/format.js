// Numbers and names, for reading.

export const NOTHING = "–";

const withMinus = (text) => text.replaceAll("-", "−");

export const count = (n) => n.toLocaleString("en-US");

export const counted = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

export const percent = (share, digits = 3) => `${number(100 * share, digits)}%`;

export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

/** To so many significant digits, though never fewer than its whole part has. */
export function number(x, digits = 3) {
  if (x === null) return NOTHING;
  const size = Math.abs(x);
  const rounded = size >= 10 ** digits ? Math.round(x) : Number(x.toPrecision(digits));
  const isExtreme = size >= 1e15 || (size > 0 && size < 1e-4);
  return withMinus(
    isExtreme
      ? x.toExponential(digits - 1)
      : rounded.toLocaleString("en-US", { maximumSignificantDigits: 15 }),
  );
}

/** A p-value, with as many digits as it takes to see on which side of `level` it lies. */
export function pValue(p, level = 0) {
  if (p === null) return NOTHING;
  if (p < 1e-4 && (level === 0 || level >= 1e-4)) return "< 0.0001";
  if (p < 1e-100) return "< 1e−100";
  if (p > 0.99) return "> 0.99";
  const isClear = (digits) => Math.sign(p.toPrecision(digits) - level) === Math.sign(p - level);
  return withMinus(p.toPrecision([2, 3, 4, 5, 6, 8].find(isClear) ?? 10));
}

/** Values with two decimals, or as many more as show the span of them all to two digits. */
export function aligned(values) {
  const span = Math.max(...values) - Math.min(...values);
  const decimals = Math.max(2, 1 - Math.floor(Math.log10(span)));
  const isPlain = (x) => decimals <= 8 && Math.abs(x) < 1e9;
  return values.map((x) => (isPlain(x) ? withMinus(x.toFixed(decimals)) : number(x)));
}

/** Any value of an answer. */
export function anyValue(value) {
  if (Array.isArray(value)) return value.map(anyValue).join("; ");
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return typeof value === "string" ? value : number(value, 4);
}
