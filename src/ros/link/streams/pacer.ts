/** Seconds between frames. The quickest lets every frame of a 30 Hz camera through; the first is a cautious guess. */
const QUICKEST = 0.025;
const FIRST = 0.25;
const SLOWEST = 4;
/** Beyond this many bytes a second, a stream costs both computers more than its extra frames are worth. */
const THRIFTY = 8e6;
/** A throttle is set to this share of the wanted gap, since the bridge's timer is always a little late. */
const EARLY = 0.9;

/** The pace changes only when it is off by these factors, and quickens only this many seconds after a change. */
const SLOW_DOWN_ABOVE = 1.15;
const SPEED_UP_BELOW = 0.7;
const SETTLING = 1;

/**
 * Chooses how often the bridge may send a frame. Its queue_length does not keep images fresh, since socket buffers
 * hold seconds of them: only sending less than the link carries does. So the gap between frames is kept to a multiple
 * of the time that a frame takes to cross. A queue adds to that time, which widens the gap until the queue has gone.
 */
export class Pacer {
  interval = FIRST;
  private crossings: number[] = [];
  private changedAt = -Infinity;
  private quickest = QUICKEST;

  /** `share` is how much of the time the link may spend on this stream. `enough` is how many frames a second are of use. */
  constructor(
    public share: number,
    readonly enough = Infinity,
  ) {}

  /** Seconds that a frame takes to cross: the lesser of the last two, so that one hiccup changes nothing. */
  crossing(): number | undefined {
    return this.crossings.length < 2 ? undefined : Math.min(...this.crossings);
  }

  /** Takes the time that a frame spent crossing, and says whether the interval changed. */
  frame(seconds: number, now: number, bytes = 0): boolean {
    const thrifty = Math.max(QUICKEST, Math.min(EARLY / this.enough, bytes / THRIFTY));
    // Compressed frames vary in size, and the bridge should not hear of each change.
    if (thrifty > this.quickest || thrifty < SPEED_UP_BELOW * this.quickest) this.quickest = thrifty;
    this.note(seconds);
    return this.retune(now);
  }

  /** Says whether the interval changed. */
  retune(now: number): boolean {
    if (this.crossings.length === 0) return false;
    const wanted = Math.min(SLOWEST, Math.max(this.quickest, Math.min(...this.crossings) / this.share));
    const slower = wanted > SLOW_DOWN_ABOVE * this.interval;
    const quicker = wanted < SPEED_UP_BELOW * this.interval || (wanted === this.quickest && wanted < this.interval);
    if (!slower && !(quicker && now - this.changedAt >= SETTLING)) return false;
    this.interval = wanted;
    this.changedAt = now;
    return true;
  }

  /** A queue was given up on after this long. It counts as a crossing, since a frame may never get through to tell. */
  overrun(seconds: number): void {
    this.note(seconds);
    this.interval = Math.min(SLOWEST, 2 * Math.max(FIRST, this.interval));
  }

  private note(crossing: number): void {
    this.crossings = [...this.crossings.slice(-1), crossing];
  }
}
