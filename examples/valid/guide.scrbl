#lang scribble/base

@title{Shapes}

@section{Areas}

In text, a "quote or a (bracket needs no partner. Only @bold{at-expressions} are code.
