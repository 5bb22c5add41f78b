#include "tools/epdprog/png_write.h"

#include <png.h>
#include <stdlib.h>

#include "formats/base/file.h"

bool png_write_rgb(const char *path, const uint8_t *pixels, uint16_t width, uint16_t height,
                   struct error *error)
{
    png_image image = {
        .version = PNG_IMAGE_VERSION,
        .width = width,
        .height = height,
        .format = PNG_FORMAT_RGB,
    };
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *encoded = malloc(size);
    bool ok;

    if (!encoded)
        return FAIL_NO_MEMORY(error);
    if (png_image_write_to_memory(&image, encoded, &size, 0, pixels, 0, NULL))
        ok = file_write(path, encoded, size, error);
    else
        ok = FAIL(error, STATUS_USAGE, "cannot encode the picture: %s", image.message);
    free(encoded);
    return ok;
}
