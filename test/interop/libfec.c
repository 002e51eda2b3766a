// Runs Phil Karn's libfec over standard input, and writes the result to standard output.
// The processor time that it spent in libfec goes to standard error, in seconds.
//
//   encode SIZE INTERLEAVE   codeblocks of SIZE bytes; fills in their check symbols
//   correct SIZE INTERLEAVE  corrects them, and appends a byte for each: its errors, or 255 if a codeword failed
//   viterbi                  soft symbols from 0 to 255, from state 0 and ending in a zero byte; gives the bits
#include <fec.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

int main(int argc, char **argv) {
  size_t room = 1 << 26;
  unsigned char *input = malloc(room), *extra = calloc(room / 16, 1);
  size_t length = fread(input, 1, room, stdin), extras = 0;
  if (argc < 2 || length == room) return 2;
  clock_t start = clock();

  if (strcmp(argv[1], "viterbi") == 0) {
    int polynomials[2] = {V27POLYB, -V27POLYA}, bits = length / 2;
    set_viterbi27_polynomial(polynomials);
    void *decoder = create_viterbi27(bits);
    init_viterbi27(decoder, 0);
    update_viterbi27_blk(decoder, input, bits);
    chainback_viterbi27(decoder, extra, bits - 6, 0);
    extras = bits / 8;
    length = 0;
  } else {
    int encodes = strcmp(argv[1], "encode") == 0, size = atoi(argv[2]), depth = atoi(argv[3]), n = size / depth;
    for (unsigned char *block = input; block < input + length; block += size) {
      int total = 0;
      for (int c = 0; c < depth; c++) {
        unsigned char word[255];
        int errors = 1;
        for (int i = 0; i < n; i++) word[i] = block[i * depth + c];
        if (encodes) encode_rs_ccsds(word, word + n - 32, 255 - n);
        else errors = decode_rs_ccsds(word, NULL, 0, 255 - n);
        for (int i = 0; errors > 0 && i < n; i++) block[i * depth + c] = word[i];
        total = errors < 0 || total < 0 ? -1 : total + errors;
      }
      if (!encodes) extra[extras++] = total;
    }
  }

  fprintf(stderr, "%f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  fwrite(input, 1, length, stdout);
  fwrite(extra, 1, extras, stdout);
  return 0;
}
