// The version of Readback, which the build reads from here. Public.
#ifndef READBACK_RUNTIME_VERSION_HPP
#define READBACK_RUNTIME_VERSION_HPP

#define READBACK_VERSION_MAJOR 0
#define READBACK_VERSION_MINOR 1
#define READBACK_VERSION_PATCH 0

#endif  // READBACK_RUNTIME_VERSION_HPP
