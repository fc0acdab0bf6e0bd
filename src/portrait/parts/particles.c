#include "portrait/parts/particles.h"

#include "portrait/plane/projection.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* In pixels a second. */
#define MEDIAN_SPEED 60.0
#define TOP_SPEED 300.0

/* In seconds. */
#define MEAN_LIFE 4.0
#define FADE 0.5
#define LONGEST_FRAME 0.1
#define TRAIL_INTERVAL 0.04

#define SPEED_SAMPLES 256

typedef struct {
    double age;
    double span;
} Life;

struct SxParticles {
    guint count;
    SxParticle *particles;
    Life *lives;
    SxPoint *probes;
    SxPoint *moves;
    GRand *random;
    SxProjection *projection;
    double pace; /* model time a second; 0 if nothing moves */
    double since_trail;
};

SxParticles *
sx_particles_new(guint count)
{
    SxParticles *self = g_new0(SxParticles, 1);

    self->count = count;
    self->particles = g_new0(SxParticle, count);
    self->lives = g_new0(Life, count);
    self->probes = g_new0(SxPoint, count);
    self->moves = g_new0(SxPoint, count);
    self->random = g_rand_new_with_seed(1);
    return self;
}

void
sx_particles_free(SxParticles *self)
{
    g_clear_pointer(&self->projection, sx_projection_free);
    g_rand_free(self->random);
    g_free(self->moves);
    g_free(self->probes);
    g_free(self->lives);
    g_free(self->particles);
    g_free(self);
}

static double
choose_pace(SxProjection *projection)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    SxPoint scale = sx_plane_scale(plane);
    SxPoint points[SPEED_SAMPLES];
    SxPoint velocities[SPEED_SAMPLES];
    double speeds[SPEED_SAMPLES];
    guint count = 0;

    for (guint i = 0; i < SPEED_SAMPLES; i++)
        points[i] = sx_plane_from_pixel(plane, sx_plane_sample(plane, i, SPEED_SAMPLES));
    sx_projection_velocities(projection, points, SPEED_SAMPLES, velocities);
    for (guint i = 0; i < SPEED_SAMPLES; i++) {
        double speed = hypot(velocities[i].x * scale.x, velocities[i].y * scale.y);
        if (isnormal(speed))
            speeds[count++] = speed;
    }
    return count > 0 ? MEDIAN_SPEED / gsl_stats_median(speeds, 1, count) : 0;
}

static void
respawn(SxParticles *self, guint index)
{
    const SxPlane *plane = sx_projection_get_plane(self->projection);
    SxPoint pixel;

    pixel.x = g_rand_double(self->random) * plane->width;
    pixel.y = g_rand_double(self->random) * plane->height;
    for (guint i = 0; i < SX_TRAIL_LENGTH; i++)
        self->particles[index].trail[i] = sx_plane_from_pixel(plane, pixel);
    self->particles[index].opacity = 0;
    self->lives[index] = (Life){0, MEAN_LIFE * g_rand_double_range(self->random, 0.5, 1.5)};
}

void
sx_particles_set_flow(SxParticles *self, SxSystem *system, const SxPlane *plane)
{
    g_autoptr(SxProjection) old = g_steal_pointer(&self->projection);

    if (old && sx_projection_get_system(old) == system &&
        sx_plane_equal(sx_projection_get_plane(old), plane)) {
        self->projection = g_steal_pointer(&old);
        return;
    }

    gboolean keep = self->pace > 0 && sx_plane_same_axes(sx_projection_get_plane(old), plane);
    self->projection = sx_projection_new(system, plane);
    self->pace = sx_plane_is_usable(plane) ? choose_pace(self->projection) : 0;
    for (guint i = 0; i < self->count && !keep && self->pace > 0; i++)
        respawn(self, i);
}

/* How far the flow at each probe carries a particle in @seconds. */
static void
find_moves(SxParticles *self, double seconds)
{
    SxPoint scale = sx_plane_scale(sx_projection_get_plane(self->projection));

    sx_projection_velocities(self->projection, self->probes, self->count, self->moves);
    for (guint i = 0; i < self->count; i++) {
        SxPoint *move = &self->moves[i];
        double speed = hypot(move->x * scale.x, move->y * scale.y);
        double time = seconds * fmin(self->pace, TOP_SPEED / speed);

        *move = (SxPoint){move->x * time, move->y * time};
    }
}

static SxPoint
moved(const SxParticles *self, guint index)
{
    SxPoint at = self->particles[index].trail[0];

    return (SxPoint){at.x + self->moves[index].x, at.y + self->moves[index].y};
}

/* One step of the midpoint rule, which is accurate enough for a particle's short life. */
void
sx_particles_advance(SxParticles *self, double seconds)
{
    if (self->pace == 0 || !(seconds > 0))
        return;

    seconds = fmin(seconds, LONGEST_FRAME);
    for (guint i = 0; i < self->count; i++)
        self->probes[i] = self->particles[i].trail[0];
    find_moves(self, seconds / 2);
    for (guint i = 0; i < self->count; i++)
        self->probes[i] = moved(self, i);
    find_moves(self, seconds);

    gboolean extend_trails = self->since_trail >= TRAIL_INTERVAL;
    self->since_trail = seconds + (extend_trails ? 0 : self->since_trail);
    for (guint i = 0; i < self->count; i++) {
        SxParticle *particle = &self->particles[i];
        Life *life = &self->lives[i];

        if (extend_trails)
            memmove(particle->trail + 1, particle->trail, (SX_TRAIL_LENGTH - 1) * sizeof(SxPoint));
        particle->trail[0] = moved(self, i);
        life->age += seconds;
        particle->opacity = fmin(1, fmin(life->age, life->span - life->age) / FADE);
        if (life->age >= life->span ||
            !sx_plane_contains(sx_projection_get_plane(self->projection), particle->trail[0]))
            respawn(self, i);
    }
}

const SxParticle *
sx_particles_get(const SxParticles *self, guint *count)
{
    *count = self->pace > 0 ? self->count : 0;
    return self->particles;
}
