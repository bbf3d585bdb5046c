#!/usr/bin/env python3
"""Stops a ROS 2 base within 0.5 s of its last command, even if it has no timeout or the rover's clock is stepped back.

Run it on the rover: python3 cmd_vel_watchdog.py [TOPIC]. It uses the type that the base takes, Twist or TwistStamped.
"""

import sys
import time

import rclpy
from geometry_msgs.msg import Twist, TwistStamped
from rclpy.clock import Clock, ClockType
from rclpy.qos import qos_profile_sensor_data

TIMEOUT = 0.45
PERIOD = 0.05
TYPES = {"geometry_msgs/msg/Twist": Twist, "geometry_msgs/msg/TwistStamped": TwistStamped}


def type_taken_by_base(node, topic):
    """Waits for the base, since a wrong guess would give the topic two types."""
    while True:
        taken = {info.topic_type for info in node.get_subscriptions_info_by_topic(topic)} & TYPES.keys()
        if len(taken) == 1:
            return TYPES[taken.pop()]
        node.get_logger().warning(f"Not guarding yet: {topic} has subscribers of {len(taken)} velocity types, not 1.")
        time.sleep(1)


def guard(node, topic, message_type):
    publisher = node.create_publisher(message_type, topic, 1)
    deadline = None

    def on_command(message):
        nonlocal deadline
        twist = message.twist if message_type is TwistStamped else message
        deadline = None if twist == Twist() else time.monotonic() + TIMEOUT

    def check():
        # The watchdog hears its own zero, which clears the deadline.
        if deadline is None or time.monotonic() < deadline:
            return
        zero = message_type()
        if message_type is TwistStamped:
            zero.header.stamp = node.get_clock().now().to_msg()
        publisher.publish(zero)

    # Best effort matches a publisher of any reliability.
    node.create_subscription(message_type, topic, on_command, qos_profile_sensor_data)
    # The node's own clock is the system's. A timer on it would sleep through a step back.
    node.create_timer(PERIOD, check, clock=Clock(clock_type=ClockType.STEADY_TIME))
    node.get_logger().info(f"Guarding {topic}, which takes {message_type.__name__}.")


def main():
    topic = sys.argv[1] if len(sys.argv) > 1 else "/cmd_vel"
    rclpy.init()
    node = rclpy.create_node("cmd_vel_watchdog")
    guard(node, topic, type_taken_by_base(node, topic))
    rclpy.spin(node)


if __name__ == "__main__":
    main()
