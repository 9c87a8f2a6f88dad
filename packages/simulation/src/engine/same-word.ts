/** Whether a decoder gave back the word that was sent. */
export function sameWord(sent: ArrayLike<number>, word: ArrayLike<number>): boolean {
  if (sent.length !== word.length) return false;
  for (let at = 0; at < sent.length; at++) if (sent[at] !== word[at]) return false;
  return true;
}
