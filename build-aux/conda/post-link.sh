#!/bin/sh
# GTK's own package leaves its schemas uncompiled, and its file chooser aborts without them.
"$PREFIX/bin/glib-compile-schemas" "$PREFIX/share/glib-2.0/schemas"
