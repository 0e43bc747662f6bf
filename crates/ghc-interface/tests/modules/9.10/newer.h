#define SOUND "miaow"
