/* Shows the paths of a bundle to an observer, as the steps of orbits.
 * Each function but the first does nothing if the trail is NULL. */
#pragma once

#include "integrate/course.h"
#include "integrate/noise/bundle.h"

typedef struct SxTrail SxTrail;

/* Lane 0 is the run's orbit number @first. Straight steps shorter than @resolution are merged. */
SxTrail *sx_trail_new(SxBundle *bundle, const SxRun *run, guint first, double resolution);

/* Ends every lane's orbit, and frees the trail. */
void sx_trail_finish(SxTrail *self);

/* Draws straight on to where the paths are, as far as the resolution asks for that. */
void sx_trail_follow(SxTrail *self);

/* The same for less work, when all running lanes are at @time. */
void sx_trail_follow_to(SxTrail *self, double time);

/* Up to this time that would do nothing. Infinite if the trail is NULL. */
double sx_trail_get_due_time(const SxTrail *self);

/* Draws straight on for one lane, whatever the resolution. */
void sx_trail_catch_up(SxTrail *self, guint lane);

/* Shows that a reset or an extinction has moved a lane that had been caught up with. */
void sx_trail_leap(SxTrail *self, guint lane);

/* Shows a step of the flow, which may have more variables, from where the lane was last shown. */
void sx_trail_pass(SxTrail *self, guint lane, const SxStep *step);
