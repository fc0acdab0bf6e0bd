/* Short forms for the one way in which the application declares and connects its signals. */
#pragma once

#include <gio/gio.h>

/* Calls @handler with @object as its first argument, for as long as @object lives. */
#define sx_signal_connect(instance, signal, handler, object)                                       \
    g_signal_connect_object(instance, signal, G_CALLBACK(handler), object, G_CONNECT_SWAPPED)

/* Declares a signal with no result and one parameter, or none for G_TYPE_NONE. */
static inline void
sx_signal_new(gpointer klass, const char *name, GType parameter)
{
    g_signal_new(name, G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, parameter != G_TYPE_NONE, parameter);
}

/* Adds an action without a parameter, which calls @function with @data. */
#define sx_action_add(map, name, function, data)                                                   \
    sx_action_add_callback(G_ACTION_MAP(map), name, G_CALLBACK(function), data)

static inline void
sx_action_add_callback(GActionMap *map, const char *name, GCallback function, gpointer data)
{
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, NULL);

    g_signal_connect_swapped(action, "activate", function, data);
    g_action_map_add_action(map, G_ACTION(action));
}
