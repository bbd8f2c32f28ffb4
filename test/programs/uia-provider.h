// A UI Automation provider for a tree of nodes. uia-form.c makes a program of it, and the witness loads it as a DLL.
#define COBJMACROS
#include <windows.h>
#include <uiautomationcore.h>

enum { BUTTON = 50000, EDIT = 50004, MENU = 50009, MENU_ITEM = 50011, LIST = 50008, GROUP = 50026, PANE = 50033 };
enum { DISABLED = 1, PASSWORD = 2, FOCUSED = 4, REMOVED = 8 };

typedef struct Node {
  IRawElementProviderSimple simple;
  IRawElementProviderFragment fragment;
  IRawElementProviderFragmentRoot root;
  struct Node *parent;
  HWND window;
  int type, flags;
  wchar_t name[32], id[32];
  // In the window's client coordinates.
  RECT rect;
} Node;

// How long each step from one node to another takes.
extern int stepMs;

Node *rootOf(HWND window);
// Of two nodes that overlap, the later one is in front.
Node *add(Node *parent, int type, const wchar_t *name, const wchar_t *id, int x, int y, int width, int height, int flags);
Node *nodeAt(HWND window, POINT at);
__declspec(dllexport) LRESULT answerGetObject(HWND window, WPARAM wParam, LPARAM lParam);
// Replaces the button that has this corner, or with no name, removes it.
__declspec(dllexport) void putButton(HWND window, const wchar_t *name, int left, int top, int right, int bottom, int flags);
