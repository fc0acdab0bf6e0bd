/* The interface between the simulator and a method for sample paths. A method moves the paths of
 * the simulator's batch toward its target. A new one is a file in methods/ that defines an
 * SxPathIntegratorClass, and a line in choose_method() in simulator.c. */
#pragma once

#include <glib.h>

struct SxSimulator;

typedef struct {
    /* These may be NULL. A method without the first gets the simulator itself as @self. */
    gpointer (*create)(struct SxSimulator *simulator);
    void (*free)(gpointer self);
    void (*reset)(gpointer self, const guint64 *streams); /* with a random stream for each lane */

    /* Takes one round: a step in each lane that has yet to reach the target, and the events that
     * come due. Returns FALSE once all have reached it. */
    gboolean (*step)(gpointer self);

    /* For a lane whose last step has passed @time: writes the variables at that time, before any
     * event, and returns the environment. NULL if the end of that step serves instead. */
    guint (*interpolate)(gconstpointer self, guint lane, double time, double *state);
} SxPathIntegratorClass;

extern const SxPathIntegratorClass sx_adaptive_ito_class;
extern const SxPathIntegratorClass sx_euler_maruyama_class;
extern const SxPathIntegratorClass sx_gillespie_class;
extern const SxPathIntegratorClass sx_pdmp_class;
