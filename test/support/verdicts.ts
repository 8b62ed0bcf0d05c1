/** Prints figures beside their targets. A miss sets the exit status. */
export function judge(name: string, value: number, target: { atLeast?: number; atMost?: number }, digits = 3) {
  const { atLeast = -Infinity, atMost = Infinity } = target;
  const holds = value >= atLeast && value <= atMost;
  const wanted = [
    target.atLeast !== undefined && `at least ${atLeast}`,
    target.atMost !== undefined && `at most ${atMost}`,
  ]
    .filter(Boolean)
    .join(', ');
  console.log(`${holds ? 'met   ' : 'MISSED'}  ${name}: ${value.toFixed(digits)} (${wanted})`);
  if (!holds) process.exitCode = 1;
}
