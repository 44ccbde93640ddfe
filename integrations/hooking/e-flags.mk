# Read by E's Makefile.vars, which has set SATSR. E links with LIBS, and never reads LDLIBS.
TARGET_DIR = target
SATSR_INCLUDE = $(SATSR)/include
SATSR_LIB = $(SATSR)/$(TARGET_DIR)/release
# Only an installed satsr has this file.
-include $(SATSR)/paths.mk

CFLAGS += -I$(SATSR_INCLUDE) -I$(SATSR)/integrations/common -I$(SATSR)/integrations/e
LIBS += -L$(SATSR_LIB) -lsatsr -Wl,-rpath,$(SATSR_LIB)
