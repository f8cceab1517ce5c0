"""At-expressions, the syntax of Scribble and `#lang at-exp`."""
