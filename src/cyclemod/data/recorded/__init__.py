"""Events and paths: inputs that recorded their steps one by one."""
