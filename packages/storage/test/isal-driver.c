// Usage: driver cauchy|vandermonde n k length. Data shards in on stdin, parity shards out on stdout.
#include <isa-l/erasure_code.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  int n = atoi(argv[2]), k = atoi(argv[3]), length = atoi(argv[4]);
  unsigned char *matrix = malloc(n * k), *tables = malloc(32 * n * k);
  unsigned char *bytes = malloc(n * length), *shards[256];
  for (int shard = 0; shard < n; shard++) shards[shard] = bytes + shard * length;
  if (fread(bytes, length, k, stdin) != (size_t)k) return 1;

  if (strcmp(argv[1], "cauchy") == 0) gf_gen_cauchy1_matrix(matrix, n, k);
  else gf_gen_rs_matrix(matrix, n, k);
  ec_init_tables(k, n - k, matrix + k * k, tables);
  ec_encode_data(length, k, n - k, tables, shards, shards + k);
  return fwrite(shards[k], length, n - k, stdout) != (size_t)(n - k);
}
