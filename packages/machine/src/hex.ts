/** Upper-case hexadecimal digits, padded with zeros. */
export function hex(value: number, digits: number): string {
  return value < 0 ? `-${hex(-value, digits)}` : value.toString(16).toUpperCase().padStart(digits, "0");
}
