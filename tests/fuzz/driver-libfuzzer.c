/* Runs a target under libFuzzer. It needs no corpus: now and then a mutation is one of the seeds.
 */
#include "target.h"

#include "base/setup.h"

#include <string.h>

#define MUTATIONS_PER_SEED 500

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);
size_t LLVMFuzzerCustomMutator(guint8 *data, size_t size, size_t room, unsigned int random);
size_t LLVMFuzzerMutate(guint8 *data, size_t size, size_t room);

int
LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    sx_process_setup();
    sx_fuzz_read(data, size);
    return 0;
}

size_t
LLVMFuzzerCustomMutator(guint8 *data, size_t size, size_t room, unsigned int random)
{
    if (random % MUTATIONS_PER_SEED != 0)
        return LLVMFuzzerMutate(data, size, room);

    g_auto(GStrv) seeds = sx_fuzz_seeds();
    const char *seed = seeds[random / MUTATIONS_PER_SEED % g_strv_length(seeds)];
    size = MIN(strlen(seed), room);
    memmove(data, seed, size);
    return size;
}
