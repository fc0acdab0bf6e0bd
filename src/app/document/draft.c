#include "app/document/draft.h"

#include "app/jobs/job-queue.h"
#include "base/platform/platform.h"

#include <glib/gstdio.h>

#define GROUP "Draft"
#define ENDING ".draft"

typedef struct {
    SxDraft *draft;
    GKeyFile *file; /* NULL to erase */
} Job;

struct SxDraft {
    char *path;
    SxDraftContents found;
    gboolean written;
    SxJobQueue *writer;

    /* Each write replaces the draft's file, so the writing job locks a separate one. */
    SxFileLock *lock;
};

static char *
build_path(const char *name)
{
    return g_build_filename(g_get_user_state_dir(), "separatrix", "drafts", name, NULL);
}

static gboolean
take_lock(SxDraft *self)
{
    g_autofree char *path = g_strconcat(self->path, ".lock", NULL);

    if (!self->lock)
        self->lock = sx_platform_lock_new(path);
    return self->lock != NULL;
}

static void
job_free(gpointer data)
{
    Job *job = data;

    g_clear_pointer(&job->file, g_key_file_unref);
    g_free(job);
}

static gboolean
store(gpointer job, GCancellable *cancellable)
{
    GKeyFile *file = ((Job *)job)->file;
    SxDraft *self = ((Job *)job)->draft;
    g_autofree char *folder = g_path_get_dirname(self->path);

    if (!file)
        g_unlink(self->path);
    else if (g_mkdir_with_parents(folder, 0700) != 0 || !take_lock(self) ||
             !g_key_file_save_to_file(file, self->path, NULL))
        g_debug("No draft could be written to %s", self->path);
    return FALSE;
}

static SxDraft *
draft_new(const char *name)
{
    static const SxJobFuncs funcs = {store, job_free};
    SxDraft *self = g_new0(SxDraft, 1);

    self->path = build_path(name);
    self->writer = sx_job_queue_new(&funcs, SX_PRIORITY_HIGH, NULL, NULL);
    return self;
}

SxDraft *
sx_draft_new(void)
{
    g_autofree char *name =
        g_strdup_printf("%020" G_GINT64_FORMAT "-%08x" ENDING, g_get_real_time(), g_random_int());

    return draft_new(name);
}

static gboolean
load(SxDraft *self)
{
    g_autoptr(GKeyFile) file = g_key_file_new();

    if (!g_key_file_load_from_file(file, self->path, G_KEY_FILE_NONE, NULL))
        return FALSE;
    self->found = (SxDraftContents){g_key_file_get_string(file, GROUP, "Title", NULL),
                                    g_key_file_get_string(file, GROUP, "Text", NULL),
                                    g_key_file_get_string(file, GROUP, "URI", NULL)};
    self->written = TRUE;
    return self->found.title && self->found.text && self->found.uri;
}

/* Names begin with the time. */
static int
newest_first(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)b, *(const char *const *)a);
}

SxDraft *
sx_draft_adopt(void)
{
    g_autofree char *path = build_path(NULL);
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);

    if (!folder)
        return NULL;
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        if (g_str_has_suffix(name, ENDING))
            g_ptr_array_add(names, g_strdup(name));
    }
    g_ptr_array_sort(names, newest_first);
    for (guint i = 0; i < names->len; i++) {
        g_autoptr(SxDraft) self = draft_new(names->pdata[i]);

        if (take_lock(self) && load(self))
            return g_steal_pointer(&self);
    }
    return NULL;
}

void
sx_draft_free(SxDraft *self)
{
    sx_job_queue_wait(self->writer, G_MAXINT64);
    sx_job_queue_free(self->writer);
    g_clear_pointer(&self->lock, sx_platform_lock_free);
    g_free(self->found.title);
    g_free(self->found.text);
    g_free(self->found.uri);
    g_free(self->path);
    g_free(self);
}

const SxDraftContents *
sx_draft_get_contents(const SxDraft *self)
{
    return &self->found;
}

void
sx_draft_write(SxDraft *self, const SxDraftContents *contents)
{
    GKeyFile *file = g_key_file_new();

    g_key_file_set_string(file, GROUP, "Title", contents->title);
    g_key_file_set_string(file, GROUP, "URI", contents->uri);
    g_key_file_set_string(file, GROUP, "Text", contents->text);
    self->written = TRUE;
    sx_job_queue_submit(self->writer, g_memdup2(&(Job){self, file}, sizeof(Job)));
}

void
sx_draft_erase(SxDraft *self)
{
    if (self->written)
        sx_job_queue_submit(self->writer, g_memdup2(&(Job){self}, sizeof(Job)));
    self->written = FALSE;
}
