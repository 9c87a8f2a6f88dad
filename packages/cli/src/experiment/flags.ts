/** Words a place in the options of `simulate` or `compareDecoders` in terms of the command line. */
export function flagPlaces(codeCount: number): (place: string) => string {
  const flag = (key: string): string =>
    `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  return (place) =>
    place
      .replace(/^codes\[(\d+)\]/, (_, index: string) =>
        codeCount === 1 ? "CODE" : `CODE ${Number(index) + 1}`,
      )
      .replace(/^(?:stop\.(\w+)|at|trials|decoders|method|codewords)$/, (whole, rule?: string) =>
        flag(rule ?? whole),
      );
}
