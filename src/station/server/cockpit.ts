import type { RawData, WebSocket } from 'ws';
import { steadyNow } from '../../runtime/clock';
import { commandSchema, type Command } from '../protocol/commands';
import { encodeFrame, type Frame } from '../protocol/frames';
import type { Notice } from '../protocol/notices';

/** Several times what a cockpit sends: its stick, and one acknowledgement a frame. */
const MAX_MESSAGES_A_SECOND = 2000;
/** A cockpit that has said nothing and answered no ping for this long is gone, and must not keep the controls. */
const SILENCE_SECONDS = 5;
/** Above this backlog a status is skipped: the next one replaces it anyway. */
const BUSY_BYTES = 64 * 1024;
const MAX_BACKLOG_BYTES = 256 * 2 ** 20;
const POLICY_VIOLATION = 1008;

export interface CockpitListener {
  command(cockpit: Cockpit, command: Command): void;
  closed(cockpit: Cockpit): void;
}

/** One cockpit's socket. It lets in only valid commands, and sends frames no faster than they are acknowledged. */
export class Cockpit {
  /** A stream is a key here while it awaits its acknowledgement. The value is the frame to send next. */
  private readonly unacknowledged = new Map<string, { frame: Frame; since: number } | undefined>();
  private heardAt = steadyNow();
  private messagesThisSecond = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly listener: CockpitListener,
  ) {
    const watchdog = setInterval(() => this.checkAlive(), 1000);
    socket.on('message', (data) => this.receive(data));
    socket.on('pong', () => (this.heardAt = steadyNow()));
    // ws closes the socket itself. Cutting it here could lose the close frame that gives the cause.
    socket.on('error', () => undefined);
    socket.on('close', () => {
      clearInterval(watchdog);
      listener.closed(this);
    });
  }

  notify(notice: Notice): void {
    if (notice.type !== 'status' || this.socket.bufferedAmount < BUSY_BYTES) this.socket.send(JSON.stringify(notice));
  }

  /** `since` is when the frame was made. */
  show(frame: Frame, since: number): void {
    const { header, payload } = frame;
    const waiting = this.unacknowledged.has(header.stream);
    this.unacknowledged.set(header.stream, waiting ? { frame, since } : undefined);
    if (waiting) return;
    const aged = header.stream === 'video' ? { ...header, age: header.age + steadyNow() - since } : header;
    // Two parts of one message, so that a large picture is not copied.
    this.socket.send(encodeFrame({ header: aged, payload: new Uint8Array() }), { fin: false });
    this.socket.send(payload, { binary: true, fin: true });
  }

  /** Frames that are still held belong to a session that has ended. */
  forgetFrames(): void {
    this.unacknowledged.clear();
  }

  private receive(data: RawData): void {
    this.heardAt = steadyNow();
    if (this.socket.readyState !== this.socket.OPEN) return;
    if (++this.messagesThisSecond > MAX_MESSAGES_A_SECOND) {
      return this.socket.close(POLICY_VIOLATION, `More than ${MAX_MESSAGES_A_SECOND} messages a second`);
    }
    const command = parseCommand(data.toString());
    if (typeof command === 'string') return this.notify({ type: 'refusal', message: command });
    if (command.type !== 'ack') return this.listener.command(this, command);
    const next = this.unacknowledged.get(command.stream);
    this.unacknowledged.delete(command.stream);
    if (next) this.show(next.frame, next.since);
  }

  private checkAlive(): void {
    this.messagesThisSecond = 0;
    if (steadyNow() - this.heardAt > SILENCE_SECONDS || this.socket.bufferedAmount > MAX_BACKLOG_BYTES)
      this.socket.terminate();
    else this.socket.ping();
  }
}

/** The command, or what is wrong with it. */
function parseCommand(text: string): Command | string {
  try {
    const result = commandSchema.safeParse(JSON.parse(text));
    if (result.success) return result.data;
    const [{ path, message }] = result.error.issues;
    return `Not a valid command: ${path.join('.').slice(0, 100)}: ${message.slice(0, 200)}`;
  } catch {
    return 'Not a valid command: it must be JSON of modest depth.';
  }
}
