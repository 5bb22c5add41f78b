/* For a command that reads text from elsewhere, whose paths must lead to nothing. */
#ifndef TOOLS_CLI_FILE_CLAIMS_H
#define TOOLS_CLI_FILE_CLAIMS_H

/* From now on, file_claim() refuses every input that has not been claimed or admitted. */
void file_claims_close_inputs(void);

/* Does nothing unless the path is a regular file's. */
void file_claims_admit(const char *path);

#endif
