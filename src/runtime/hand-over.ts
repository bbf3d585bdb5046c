/**
 * The same holder of pixels, fit to be posted to a worker with `transfer`, to which its buffer is added. Posting a view
 * as it is would copy its whole buffer twice, and this copies the view once.
 */
export function handOver<Holder>(holder: Holder, transfer: ArrayBuffer[]): Holder {
  const { data } = Object(holder) as { data?: unknown };
  if (!(data instanceof Uint8Array)) return holder;
  const copy = Buffer.allocUnsafeSlow(data.length);
  copy.set(data);
  transfer.push(copy.buffer);
  return { ...holder, data: copy };
}
