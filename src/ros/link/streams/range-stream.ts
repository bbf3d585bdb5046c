import { fields, textOf } from '../../messages/fields';
import { COMPRESSED_IMAGE } from '../../messages/type-names';
import type { TopicInfo } from '../../types';
import type { LinkHost } from '../socket/types';
import { Channel, type StreamSink } from './channel';
import type { Pacer } from './pacer';
import { QUICK, RawRetry } from './retry';

/** Seconds for a raw frame to cross, beyond which the compressed form is better, if it loses nothing and if it does. */
const RAW_LIMIT = { lossless: 0.06, lossy: 0.15 };
/** About how much larger a raw frame is. */
const RAW_SIZE = 3;
/** Compressed frames that are this old before they even leave the rover have met a slow encoder. */
const SLOW_ENCODER = 0.15;

/** One depth camera or lidar, in whichever of its forms arrives soonest. */
export class RangeStream {
  readonly channel: Channel;
  /** Whether it comes as compressedDepth of floats, which cannot say "out of range" or "too close". */
  isQuantised = false;
  private forms: readonly TopicInfo[] = [];
  private named = false;
  private rawFirst = false;
  private readonly retry = new RawRetry();
  /** Of the compressed form: whether it is quantised, and how old its last two frames were when they left the rover. */
  private compressed = { lossy: false, lateness: [0, 0] };

  constructor(host: LinkHost, pacer: Pacer, sink: StreamSink) {
    this.channel = new Channel(host, pacer, (message, transit) => {
      const age = sink(message, transit);
      this.isQuantised = textOf(fields(message.msg).format).startsWith('32FC1');
      if (message.type === COMPRESSED_IMAGE)
        this.compressed = { lossy: this.isQuantised, lateness: [this.compressed.lateness[1], age - transit] };
      return age;
    });
  }

  /** Seconds that the rover spends on a compressed frame, if that is long. Otherwise 0. */
  get encoding(): number {
    const seconds = Math.min(...this.compressed.lateness);
    return seconds > SLOW_ENCODER ? seconds : 0;
  }

  /** `forms` has the compressed one first. One that the profile has `named` is left only for a fault of its own. */
  want(forms: readonly TopicInfo[], named: boolean): void {
    this.forms = forms;
    this.named = named;
    this.apply();
  }

  /** `sharers` is how many cameras use the link. */
  tick(now: number, sharers: number): void {
    const crossing = this.channel.pacer.crossing();
    if (crossing !== undefined && this.forms.length > 1) this.reconsider(sharers * crossing, now);
    this.channel.tick(now);
  }

  private reconsider(crossing: number, now: number): void {
    const { encoding, compressed, rawFirst } = this;
    if (rawFirst) {
      this.rawFirst = crossing <= Math.max(RAW_LIMIT[compressed.lossy ? 'lossy' : 'lossless'], 1.5 * encoding);
      if (!this.rawFirst) this.retry.failed(now);
    } else if (this.retry.isDue(now)) {
      const roomToSpare = crossing < QUICK && (compressed.lossy || !this.named);
      this.rawFirst = roomToSpare || (RAW_SIZE * crossing < encoding + crossing && encoding > 0);
    }
    if (this.rawFirst !== rawFirst) this.apply();
  }

  private apply(): void {
    this.channel.want(this.rawFirst ? this.forms.toReversed() : this.forms);
  }
}
