"""Runs the example watchdog on a stand-in for rclpy, in simulated time, and prints what it publishes as JSON.

The base takes the type named in the argument and starts after 2 s. It is driven for 1 s, and commands then cease.
The system's clock is then stepped back by the seconds in the next argument. As in rclpy, that delays a timer on it.
"""

import json
import runpy
import sys
import time
from dataclasses import dataclass, field
from types import SimpleNamespace as Stub

script, base_type, step_back = sys.argv[1:]
clock, published, callbacks = Stub(now=0.0), [], {}


@dataclass
class Twist:
    speed: float = 0


@dataclass
class TwistStamped:
    twist: Twist = field(default_factory=Twist)
    header: Stub = field(default_factory=lambda: Stub(stamp=None))


def system_time():
    return clock.now - float(step_back) * (clock.now > 3)


def create_timer(period, callback, clock=system_time):
    callbacks["timer"] = Stub(period=period, callback=callback, read=clock, due=clock() + period)


def publish(message):
    stamp = message.header.stamp if isinstance(message, TwistStamped) else None
    zero = getattr(message, "twist", message) == Twist()
    published.append({"type": type(message).__name__, "at": clock.now, "stamp": stamp, "zero": zero})
    callbacks["message"](message)


def spin(_node):
    for step in range(1, 301):
        clock.now = 2 + step / 100
        if step <= 100:
            callbacks["message"](TwistStamped(Twist(1)) if base_type == "TwistStamped" else Twist(1))
        timer = callbacks["timer"]
        if timer.read() >= timer.due - 1e-9:
            timer.due += timer.period
            timer.callback()


node = Stub(
    get_subscriptions_info_by_topic=lambda _: [Stub(topic_type=f"geometry_msgs/msg/{base_type}")] * (clock.now >= 2),
    get_logger=lambda: Stub(info=len, warning=len),
    get_clock=lambda: Stub(now=lambda: Stub(to_msg=system_time)),
    create_publisher=lambda *_: Stub(publish=publish),
    create_subscription=lambda _type, _topic, callback, _qos: callbacks.update(message=callback),
    create_timer=create_timer,
)
sys.modules["rclpy"] = Stub(init=lambda: None, create_node=lambda _: node, spin=spin)
sys.modules["rclpy.clock"] = Stub(Clock=lambda clock_type: clock_type, ClockType=Stub(STEADY_TIME=lambda: clock.now))
sys.modules["rclpy.qos"] = Stub(qos_profile_sensor_data=None)
sys.modules["geometry_msgs.msg"] = Stub(Twist=Twist, TwistStamped=TwistStamped)
time.monotonic = lambda: clock.now
time.sleep = lambda seconds: setattr(clock, "now", clock.now + seconds)
sys.argv = [script]
runpy.run_path(script, run_name="__main__")
print(json.dumps(published))
