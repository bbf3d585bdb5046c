// The link's deadlines, in seconds.

/** Each tick pings every connection, so this is also how finely ages are bounded. */
export const TICK = 0.025;

/** For its first second a ROS 1 bridge replays a new publisher's messages to each subscriber, out of order. */
export const WARM_UP = 1.2;

/** A station may be frozen between a decision and its sending. An old command must not go out with a fresh stamp. */
export const SEND_WITHIN = 0.05;

/** A ping this overdue means a stall: whatever is sent now may reach the rover long after. */
export const STALLED_AFTER = 0.25;

/** An echo this overdue means that the bridge is not dealing with commands. It allows for two that were lost. */
export const BLOCKED_AFTER = 0.3;

/** With a ping or an echo this overdue, a connection is replaced. Closing it politely would take 30 s. */
export const ABANDON_AFTER = 1;

/** The first echo has to wait for ROS to match the bridge's new publisher with its new subscriber. */
export const FIRST_ECHO_WITHIN = 3;

/** rosapi gets this long to answer, and a few round trips, before topics are guessed. It starts after the bridge. */
export const GUESS_AFTER = 1.5;

/** On closing, the last zero gets this long to be dealt with. */
export const DRAIN_TIMEOUT = 0.4;

/** Silence before subscribing afresh. Long enough for ROS 2 discovery to have matched a publisher. */
export const RESUBSCRIBE_AFTER = 2;
