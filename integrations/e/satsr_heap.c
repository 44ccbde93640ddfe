/* With -DSATSR_SEPARATE_HEAP, keeps satsr's memory off E's heap in shadow mode. Without, this file defines nothing.
 *
 * E's indices are ordered by the addresses of terms and clauses, and so are its inferences. A block that satsr takes
 * from the same heap, or gives back, changes where E's next cells lie, and about one search in fifty with them. Neither
 * C nor Rust lets a library choose its heap, so this defines malloc and its kin. They hand every other request on to
 * glibc, which must be linked dynamically. */

#include "satsr_calls.h"
#include "satsr_shadow.h"

#ifdef SATSR_SEPARATE_HEAP

#include <errno.h>
#include <sys/mman.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

/* Blocks have a power of two of bytes, and are never unmapped. */
enum { SMALLEST_CLASS = 5, SIZE_CLASSES = 8 * sizeof(size_t), SMALLEST_MAPPING = 1 << 16 };

/* Stands right before the address that is handed out. glibc has a block's size where this has a negative number. */
typedef struct {
    char *block;
    long negated_class;
} block_header;

/* Each free block starts with the address of the next. */
static void *free_blocks[SIZE_CLASSES];

static void release_block(void *block, long size_class) {
    *(void **)block = free_blocks[size_class];
    free_blocks[size_class] = block;
}

static void *heap_allocate(size_t bytes, size_t alignment) {
    long size_class = SMALLEST_CLASS;
    alignment = MAX(alignment, sizeof(block_header));
    if (bytes > SIZE_MAX / 8 || alignment > SIZE_MAX / 8) return NULL;
    while ((size_t)1 << size_class < bytes + alignment) size_class++;
    if (!free_blocks[size_class]) {
        size_t size = (size_t)1 << size_class, mapped = MAX(size, (size_t)SMALLEST_MAPPING);
        char *start = mmap(NULL, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (start == MAP_FAILED) return NULL;
        for (size_t at = 0; at < mapped; at += size) release_block(start + at, size_class);
    }
    char *block = free_blocks[size_class];
    free_blocks[size_class] = *(void **)block;
    /* Blocks are aligned to the header's size, so this leaves room for one. */
    block_header *address = (block_header *)(((uintptr_t)block + alignment) & ~(uintptr_t)(alignment - 1));
    address[-1] = (block_header){block, -size_class};
    return address;
}

/* NULL for a block of glibc's. Inlined, it would look to the compiler like a read before the start of a block. */
__attribute__((noinline)) static const block_header *header_of(void *address) {
    return address && ((block_header *)address)[-1].negated_class < 0 ? (block_header *)address - 1 : NULL;
}

static bool serves_satsr(void) {
    return mode == MODE_SHADOW && satsr_is_running;
}

/* All that Rust's allocator calls. */

void free(void *address) {
    const block_header *header = header_of(address);
    if (header) {
        release_block(header->block, -header->negated_class);
    } else {
        __libc_free(address);
    }
}

void *malloc(size_t bytes) {
    return serves_satsr() ? heap_allocate(bytes, 0) : __libc_malloc(bytes);
}

void *calloc(size_t count, size_t size) {
    size_t bytes;
    if (!serves_satsr()) return __libc_calloc(count, size);
    void *address = __builtin_mul_overflow(count, size, &bytes) ? NULL : heap_allocate(bytes, 0);
    return address ? memset(address, 0, bytes) : NULL;
}

int posix_memalign(void **out_address, size_t alignment, size_t bytes) {
    if (alignment < sizeof(void *) || (alignment & (alignment - 1))) return EINVAL;
    void *address = serves_satsr() ? heap_allocate(bytes, alignment) : __libc_memalign(alignment, bytes);
    if (address) *out_address = address;
    return address ? 0 : ENOMEM;
}

void *realloc(void *address, size_t bytes) {
    if (!address) return malloc(bytes);
    const block_header *header = header_of(address);
    if (!header) return __libc_realloc(address, bytes);
    size_t room = ((size_t)1 << -header->negated_class) - (size_t)((char *)address - header->block);
    if (bytes <= room) return address;
    void *moved = heap_allocate(bytes, 0);
    if (!moved) return NULL;
    memcpy(moved, address, room);
    free(address);
    return moved;
}

#endif
