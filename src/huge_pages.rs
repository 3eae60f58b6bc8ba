//! The binary's allocator on Linux: the system's, with large buffers in huge pages. Mapping small
//! pages one by one would take a quarter of the time of a large table.

#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Advises on the whole huge pages within a fresh buffer.
fn advised(buffer: *mut u8, size: usize) -> *mut u8 {
    if size >= 2 * HUGE_PAGE && !buffer.is_null() {
        let lead = buffer.align_offset(HUGE_PAGE);
        let length = (size - lead) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies in the buffer, and this advice changes none of its contents.
        unsafe { libc::madvise(buffer.add(lead).cast(), length, libc::MADV_HUGEPAGE) };
    }
    buffer
}

// SAFETY: each call goes to the system's allocator as it is, and so does its result.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, buffer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { System.realloc(buffer, layout, size) }
    }

    unsafe fn dealloc(&self, buffer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(buffer, layout) }
    }
}
