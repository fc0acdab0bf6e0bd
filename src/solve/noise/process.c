#include "solve/noise/cloud-private.h"

#define DEFAULT_TOLERANCE 1e-6
#define DEFAULT_MAX_STEPS 100000000

#define LEAST_STEPS 1024
#define MOST_STEPS (1 << 22)

/* The step is tried on these, which are apart from the paths that anybody asks for. */
#define TRIAL_PATHS 8
#define FIRST_TRIAL_PATH (G_MAXUINT64 - SX_LANES)

/* About the step times the fastest rate, on average along the way. */
#define MOST_BEND 0.04
#define MOST_TRANSITIONS_A_STEP 0.04

/* A trial that bends far too much is given up at the end of one of so many parts. */
#define TRIAL_PARTS 16
#define HOPELESS 4

/* By what factor the step is too long. */
static double
try_step(const SxProcess *self, const SxLaunch *launches, guint count, GCancellable *cancellable)
{
    SxProcess trial = {self->system, self->method, .max_steps = MOST_STEPS};
    g_autoptr(SxCloud) cloud = sx_cloud_new(&trial, count);
    SxStrain strain = {0};
    double excess = 0;

    sx_cloud_launch(cloud, launches, count);
    cloud->strain = &strain;
    for (guint part = 1; part <= TRIAL_PARTS && !strain.unstable && excess < HOPELESS; part++) {
        sx_cloud_advance(cloud, launches->time + launches->duration * part / TRIAL_PARTS,
                         cancellable);

        double transitions = cloud->jumps ? sx_jumps_count_transitions(cloud->jumps) : 0;
        excess = fmax(strain.bend / strain.distance / MOST_BEND,
                      transitions / count / (double)cloud->steps / MOST_TRANSITIONS_A_STEP);
    }
    return strain.unstable ? fmax(excess, HOPELESS) : excess;
}

/* A power of two, so that the same Brownian paths serve when a slider changes it. */
static void
choose_step(SxProcess *self, const SxLaunch *launches, guint count, GCancellable *cancellable)
{
    SxLaunch trials[SX_LANES];
    guint n_trials = CLAMP(count, TRIAL_PATHS, SX_LANES);
    double duration = MAX(launches->duration, 1e-280);
    double shortest = exp2(ceil(log2(duration / MOST_STEPS)));

    for (guint k = 0; k < n_trials; k++) {
        trials[k] = launches[k % count];
        trials[k].path = FIRST_TRIAL_PATH + k;
    }
    self->method.step = exp2(floor(log2(duration / LEAST_STEPS)));
    for (;;) {
        double excess = try_step(self, trials, n_trials, cancellable);

        self->coarse = excess > 1;
        if (!self->coarse || self->method.step == shortest)
            return;
        self->method.step = fmax(self->method.step / exp2(ceil(log2(fmin(excess, 16)))), shortest);
    }
}

SxProcess *
sx_process_new(SxSystem *paths, SxFlowOptions options, const SxLaunch *launches, guint count,
               GCancellable *cancellable)
{
    const SxDocument *document = sx_system_get_document(paths);
    SxScheme named = document->method.scheme;
    SxProcess *self = g_new(SxProcess, 1);

    *self = (SxProcess){
        .system = paths,
        .tolerance = options.tolerance > 0 ? options.tolerance : DEFAULT_TOLERANCE,
        .max_steps = options.max_steps ? options.max_steps : DEFAULT_MAX_STEPS,
    };
    if (options.as_written && (named == SX_SCHEME_EULER || named == SX_SCHEME_MILSTEIN))
        self->method = document->method;
    else if (document->n_sources > 0)
        choose_step(self, launches, count, cancellable);
    return self;
}

void
sx_process_free(SxProcess *self)
{
    sx_system_unref(self->system);
    g_free(self);
}
