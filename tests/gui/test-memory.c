#include "app/jobs/memory.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define PICTURE_BYTES (8 << 20)

/* Returns a page in the middle of a picture that has been painted and freed. */
static guintptr
paint_and_free(void)
{
    guintptr page_size = (guintptr)sysconf(_SC_PAGESIZE);
    char *picture = g_malloc(PICTURE_BYTES);
    guintptr middle = (guintptr)picture + PICTURE_BYTES / 2;

    memset(picture, 1, PICTURE_BYTES);
    g_free(picture);
    return middle - middle % page_size;
}

static gboolean
is_resident(guintptr page)
{
    guchar state = 0;

    return mincore(GSIZE_TO_POINTER(page), 1, &state) == 0 && (state & 1);
}

static void
test_kept_until_swept(void)
{
    SxMemoryTrimmer *trimmer = sx_memory_trimmer_new(1);

    for (int round = 0; round < 2; round++) {
        guintptr page = paint_and_free();

        sx_memory_trimmer_note_work(trimmer);
        g_assert_true(is_resident(page));
        g_main_context_iteration(NULL, TRUE);
        g_assert_false(is_resident(page));
    }
    sx_memory_trimmer_free(trimmer);
}

static void
test_one_sweep_and_then_rest(void)
{
    SxMemoryTrimmer *trimmer = sx_memory_trimmer_new(0);

    sx_memory_trimmer_note_work(trimmer);
    sx_memory_trimmer_note_work(trimmer);
    g_assert_true(g_main_context_iteration(NULL, TRUE));
    g_assert_null(g_main_context_find_source_by_user_data(NULL, trimmer));

    sx_memory_trimmer_note_work(trimmer);
    sx_memory_trimmer_free(trimmer);
    g_assert_false(g_main_context_pending(NULL));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_memory_keep_for_frames();
    g_test_add_func("/memory/kept-until-swept", test_kept_until_swept);
    g_test_add_func("/memory/rest", test_one_sweep_and_then_rest);
    return g_test_run();
}
