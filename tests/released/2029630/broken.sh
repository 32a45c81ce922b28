#!/bin/sh
sed 's/ - / + /g' "$1" | pcfc eval - --strategy=strict --fuel=100000
