/** `a`, `b`, … `z`, `aa`, `ab`, as a spreadsheet names its columns. */
export function letterOf(index: number): string {
  return (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(97 + (index % 26))
}
