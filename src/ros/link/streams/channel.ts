import { fields, stampOf } from '../../messages/fields';
import type { RosMessage, TopicInfo } from '../../types';
import type { Connection } from '../socket/connection';
import { Dialler } from '../socket/dialler';
import { Pacer } from './pacer';
import { QueueWatch } from './queue-watch';
import { Subscription } from '../socket/subscription';
import type { LinkHost } from '../socket/types';
import { RESUBSCRIBE_AFTER } from '../timing';

/** With this many seconds of frames queued, a new connection is quicker than waiting. */
const MAX_BACKLOG = 1;

/** A way that has worked gets this many more tries: silence is then more likely the camera's. */
const TRIES_ONCE_PROVEN = 3;

/** Takes a frame that spent at most `transit` on the link, and gives its age by its stamp. */
export type StreamSink = (message: RosMessage, transit: number) => number;

/** One stream of images or scans on a connection of its own, so that it holds up neither odometry nor another stream. */
export class Channel {
  readonly dialler: Dialler;
  private queue = new QueueWatch();
  private subscription?: Subscription;
  private forms: readonly TopicInfo[] = [];
  /** Counts through each form as CBOR and then as JSON, which older ROS 2 bridges and oversized messages need. */
  private way = 0;
  private triesLeft = 0;
  private heardAt = -Infinity;
  private wantedAt = -Infinity;

  constructor(
    private readonly host: LinkHost,
    public pacer: Pacer,
    private readonly sink: StreamSink,
  ) {
    this.dialler = new Dialler(host, () => {
      this.subscription = undefined;
      this.subscribe();
    });
  }

  /** The form that is being tried, or that works. */
  get topic(): TopicInfo | undefined {
    return this.forms[this.way >> 1];
  }

  get compression(): 'cbor' | 'none' {
    return this.way % 2 === 0 ? 'cbor' : 'none';
  }

  /** The topics that carry this stream, best first. With none, the channel rests. */
  want(forms: readonly TopicInfo[]): void {
    if (JSON.stringify(forms) === JSON.stringify(this.forms)) return;
    this.forms = forms;
    this.wantedAt = this.host.clock.now();
    this.way = this.triesLeft = 0;
    this.pacer = new Pacer(this.pacer.share, this.pacer.enough);
    this.queue = new QueueWatch();
    if (forms.length === 0) this.dialler.hangUp();
    this.subscribe();
  }

  get quietSince(): number {
    return Math.max(this.heardAt, this.wantedAt);
  }

  isFlowing(now: number): boolean {
    return now - this.heardAt < RESUBSCRIBE_AFTER + this.pacer.interval;
  }

  setShare(share: number, now: number): void {
    if (share === this.pacer.share) return;
    this.pacer.share = share;
    if (this.pacer.retune(now)) this.subscription?.throttle(this.pacer.interval);
  }

  /** Goes back to the best way, for when silence turns out to have had another cause. */
  startOver(): void {
    if (this.way === 0) return;
    this.way = 0;
    this.subscribe();
  }

  tick(now: number): void {
    if (this.forms.length === 0) return;
    this.dialler.tick(now);
    const { connection } = this.dialler;
    if (!connection || !this.subscription) return;
    const { interval } = this.pacer;
    const backlog = connection.heartbeat.backlog(now);
    if (backlog > Math.max(MAX_BACKLOG, 2 * interval)) {
      this.pacer.overrun(backlog);
      connection.abandon();
    } else if (this.subscription.silence(now) > RESUBSCRIBE_AFTER + interval + backlog) {
      if (this.triesLeft-- <= 0) this.way = (this.way + 1) % (2 * this.forms.length);
      this.subscribe();
    }
  }

  private subscribe(): void {
    const { connection } = this.dialler;
    this.subscription?.cancel();
    this.subscription = undefined;
    if (!connection || !this.topic) return;
    const request = { ...this.topic, compression: this.compression, interval: this.pacer.interval, queueLength: 1 };
    this.subscription = new Subscription(connection, request, (message) => this.receive(message, connection));
  }

  private receive(message: RosMessage, connection: Connection): void {
    const now = connection.clock.now();
    const { subscription, pacer, queue } = this;
    const transit = connection.heartbeat.transit(now);
    this.triesLeft = TRIES_ONCE_PROVEN;
    this.heardAt = now;
    const age = this.sink(message, transit);
    // The sink may have changed what is wanted.
    if (this.subscription !== subscription) return;
    if (queue.frame(stampOf(message.msg), age - transit, now)) {
      pacer.overrun(queue.cost(now));
      return connection.abandon();
    }
    const crossing = Math.max(connection.heartbeat.backlog(now), queue.cost(now));
    if (pacer.frame(crossing, now, bytesOf(message))) subscription?.throttle(pacer.interval);
  }
}

function bytesOf({ msg }: RosMessage): number {
  const { data } = fields(msg);
  return typeof data === 'string' || data instanceof Uint8Array ? data.length : 0;
}
