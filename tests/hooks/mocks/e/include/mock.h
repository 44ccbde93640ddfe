typedef struct Mock Mock;
