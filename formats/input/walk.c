#include "formats/input/walk.h"

#include <dirent.h>
#include <sys/stat.h>

#include "formats/base/folder.h"
#include "formats/bytes/table_files.h"
#include "formats/input/file_type.h"
#include "formats/input/glance.h"

/* Looks through links, but not into a folder, which could be a loop. */
static int settle_type(const char *path, int type)
{
    struct stat status;

    if (type == DT_UNKNOWN && lstat(path, &status) == 0)
        type = (int)IFTODT(status.st_mode);
    if (type != DT_LNK && type != DT_UNKNOWN)
        return type;
    /* A waveform that has gone missing must fail, which opening it will see to. */
    if (stat(path, &status) != 0)
        return path_names_lut(path) || file_type_of_path(path) == FILE_TYPE_YAML ||
                       type == DT_UNKNOWN
                   ? DT_REG
                   : DT_LNK;
    return S_ISREG(status.st_mode) ? DT_REG : DT_LNK;
}

static void visit(const char *path, int type, const struct walker *walker)
{
    if (type == DT_DIR)
        walk_folder(path, walker);
    else
        walker->found(walker->context, path, type == DT_REG ? WALK_FILE : WALK_OTHER);
}

void walk_folder(const char *path, const struct walker *walker)
{
    struct folder folder = {0};
    struct error error;

    if (table_folder_recognise(path, walker->controller))
        walker->found(walker->context, path, WALK_TABLES);
    else if (!folder_list(path, SIZE_MAX, &folder, &error))
        walker->failed(walker->context, path, &error);
    for (size_t i = 0; i < folder.count; i++)
        visit(folder.items[i].path, settle_type(folder.items[i].path, folder.items[i].type),
              walker);
    folder_free(&folder);
}
