/* The return map of a flow whose cycles reset, slide, cross a jump in the rates or go round an
 * angle, as a smooth map. It belongs to one thread. */
#pragma once

#include "analysis/bifurcations/family.h"
#include "analysis/maps/smooth-map.h"

/* What counts as a return. None of these needs a level, so a cycle cannot drift off its section. */
typedef enum {
    SX_RETURN_RESET, /* the state just after one */
    SX_RETURN_TURN,  /* of an angle, to the end of its range */
    SX_RETURN_PEAK,  /* a maximum of a variable, or a minimum */
} SxReturnKind;

typedef struct {
    SxReturnKind kind;
    guint variable;
    int way; /* +1 for an upward turn or a maximum, and else -1 */
} SxReturnChoice;

typedef struct {
    SxSmoothMap *map;

    /* For each step of the last iteration: how long it took, and a number that sums up the
     * slides, resets and switches on its way. */
    double times[SX_MAX_MAP_PERIOD];
    guint events[SX_MAX_MAP_PERIOD];

    /* Whether an orbit right beside that iteration had other events, or did not return. */
    gboolean at_border;
} SxEventMap;

/* A return is expected to take about @time. @size is that of the cycle, in box widths. */
SxEventMap *sx_event_map_new(SxArena *arena, SxFamily *family, SxReturnChoice choice, double time,
                             double size);

/* From now on the map has a value only where the events are those of its last iteration, of
 * @period steps. So it is smooth, and a branch ends where its cycle grazes. */
void sx_event_map_hold_events(SxEventMap *map, guint period);

/* Whether a step of the last iteration has come near the time at which orbits are given up. */
gboolean sx_event_map_is_slow(const SxEventMap *map, guint period);

/* The one to which @map belongs. */
const SxEventMap *sx_event_map_of(const SxSmoothMap *map);
