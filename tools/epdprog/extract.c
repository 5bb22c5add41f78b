/* `epdprog otp extract`: saves the panel's own waveform as YAML. */
#include "programmer/device/extract.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/yaml/waveform_file.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/session.h"

static bool save(struct session *session, const char *path, const struct document *document,
                 struct error *error)
{
    size_t waveforms = document_waveform_count(document);
    struct buffer text = {0};

    bool ok = waveform_file_write(&text, document, error) && file_write_buffer(path, &text, error);
    buffer_free(&text);
    if (!ok)
        return false;
    if (strcmp(path, "-") != 0)
        session_say(session, "wrote %zu band%s of %zu waveform%s to %s\n", document->entry_count,
                    PLURAL(document->entry_count), waveforms, PLURAL(waveforms), path);
    session_set(session, "file", json_from_text(path));
    session_set(session, "bands", json_integer((json_int_t)document->entry_count));
    session_set(session, "waveforms", json_integer((json_int_t)waveforms));
    return true;
}

static bool extract(struct session *session, struct error *error)
{
    struct document document = {0};
    struct findings notes = {0};
    const char *path;

    bool ok = session_output_path(session, &path, error) &&
              session_prepare(session, OPERATION_UPLOAD, error) && session_open(session, error) &&
              device_extract(session->device, &document, &notes, error) &&
              save(session, path, &document, error);
    if (ok)
        report_findings(path, &notes);
    findings_free(&notes);
    document_free(&document);
    return ok;
}

const struct cli_command otp_extract_command = {
    .name = "otp extract",
    .summary = "save the panel's own waveform, every band, as YAML to edit",
    .details = "Nothing is burned. An SSD chip is asked for its LUT at each degree from -40C to\n"
               "127C, in both display modes. A UC chip's OTP is read whole.",
    .example = "epdprog otp extract --panel GDEH0154D67 -o factory.yaml",
    .options = CLI_OPTIONS(&option_output, &option_trust_panel, DEVICE_OPTIONS),
    SESSION_COMMAND(extract),
};
