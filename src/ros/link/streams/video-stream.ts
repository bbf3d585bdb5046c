import { IMAGE } from '../../messages/type-names';
import type { TopicInfo } from '../../types';
import type { LinkHost } from '../socket/types';
import { Channel, type StreamSink } from './channel';
import { Pacer } from './pacer';
import { QUICK, RawRetry } from './retry';

/** Seconds for a raw frame to cross, beyond which it costs depth too much. */
const TOO_SLOW = 0.3;
/** Frames a second that are enough to drive by. */
const SMOOTH = 15;

/** The colour picture of one camera at a time. It gives way to depth. */
export class VideoStream {
  readonly channel: Channel;
  /** Whether colour has been given up, to leave the link to depth. */
  shed = false;
  private forms: readonly TopicInfo[] = [];
  private readonly retry = new RawRetry();

  constructor(host: LinkHost, share: number, sink: StreamSink) {
    this.channel = new Channel(host, new Pacer(share, SMOOTH), sink);
  }

  want(forms: readonly TopicInfo[]): void {
    this.forms = forms;
    this.channel.want(this.shed ? [] : forms);
  }

  /** `rangeCrossing` is how long the range sensors' frames take to cross, if that is known. */
  reconsider(rangeCrossing: number | undefined, now: number): void {
    if (rangeCrossing === undefined) return;
    const { channel, shed } = this;
    const tooSlow = channel.topic?.type === IMAGE && (channel.pacer.crossing() ?? 0) > TOO_SLOW;
    if (tooSlow && rangeCrossing > QUICK) {
      this.shed = true;
      this.retry.failed(now);
    } else if (rangeCrossing < QUICK && this.retry.isDue(now)) this.shed = false;
    if (this.shed !== shed) this.want(this.forms);
  }
}
