// A window whose controls exist only in a UI Automation provider. It writes the name of each one that is pressed to the
// file that is its argument. It is aware of DPI, so its pixels are physical.
#define COBJMACROS
#include <windows.h>
#include <initguid.h>
#include <uiautomationcore.h>
#include <stddef.h>
#include <stdio.h>

enum { BUTTON = 50000, EDIT = 50004, MENU = 50009, MENU_ITEM = 50011, LIST = 50008, GROUP = 50026, PANE = 50033 };
enum { DISABLED = 1, PASSWORD = 2 };
enum { MAIN = 0, POPUP = 1 };

typedef struct {
  IRawElementProviderSimple simple;
  IRawElementProviderFragment fragment;
  IRawElementProviderFragmentRoot root;
  int parent, type;
  const wchar_t *name, *id;
  RECT rect;
  int flags;
} Node;

#define NODE(parent, type, name, id, x, y, width, height, flags) \
  {{0}, {0}, {0}, parent, type, name, id, {x, y, x + width, y + height}, flags}

// Of two that overlap, the later one is in front.
static Node nodes[] = {
  NODE(-1, PANE, L"Provider", L"", 0, 0, 400, 300, 0),
  NODE(-1, MENU, L"", L"", 0, 0, 100, 30, 0),
  NODE(POPUP, MENU_ITEM, L"Copy", L"", 0, 0, 100, 30, 0),
  NODE(MAIN, GROUP, L"Billing", L"", 0, 0, 100, 50, 0),
  NODE(3, BUTTON, L"Edit", L"billing", 10, 10, 80, 30, 0),
  NODE(MAIN, GROUP, L"Shipping", L"", 100, 0, 100, 50, 0),
  NODE(5, BUTTON, L"Edit", L"shipping", 110, 10, 80, 30, 0),
  NODE(MAIN, BUTTON, L"Later", L"", 10, 60, 80, 30, DISABLED),
  NODE(MAIN, BUTTON, L"Save", L"", 110, 60, 80, 30, 0),
  NODE(MAIN, BUTTON, L"Erase", L"", 100, 55, 100, 40, 0),
  NODE(MAIN, EDIT, L"PIN", L"", 10, 100, 80, 30, PASSWORD),
  NODE(MAIN, EDIT, L"Town", L"", 110, 100, 80, 30, 0),
  NODE(MAIN, BUTTON, L"More", L"", 10, 140, 80, 30, 0),
  NODE(MAIN, LIST, L"Rows", L"", 220, 0, 100, 100, 0),
  NODE(13, BUTTON, L"Far", L"", 220, 150, 100, 30, 0),
};
static const int count = sizeof nodes / sizeof *nodes;
static HWND windows[2];
static const char *logName;

static HRESULT(WINAPI *hostProviderOf)(HWND, IRawElementProviderSimple **);
static LRESULT(WINAPI *returnProvider)(HWND, WPARAM, LPARAM, IRawElementProviderSimple *);

#define NODE_OF(self, member) ((Node *)((char *)(self) - offsetof(Node, member)))

static int rootOf(const Node *node) { return node->parent < 0 ? (int)(node - nodes) : rootOf(&nodes[node->parent]); }

static HRESULT query(Node *node, REFIID id, void **out) {
  *out = IsEqualIID(id, &IID_IUnknown) || IsEqualIID(id, &IID_IRawElementProviderSimple) ? (void *)&node->simple
         : IsEqualIID(id, &IID_IRawElementProviderFragment)                              ? (void *)&node->fragment
         : IsEqualIID(id, &IID_IRawElementProviderFragmentRoot) && node->parent < 0      ? (void *)&node->root
                                                                                         : NULL;
  return *out ? S_OK : E_NOINTERFACE;
}

// The nodes are static, so their references need no count.
#define UNKNOWN(Type, member) \
  static HRESULT WINAPI member##Query(Type *self, REFIID id, void **out) { return query(NODE_OF(self, member), id, out); } \
  static ULONG WINAPI member##Count(Type *self) { return 1; }
UNKNOWN(IRawElementProviderSimple, simple)
UNKNOWN(IRawElementProviderFragment, fragment)
UNKNOWN(IRawElementProviderFragmentRoot, root)

static HRESULT WINAPI options(IRawElementProviderSimple *self, enum ProviderOptions *out) {
  return *out = ProviderOptions_ServerSideProvider, S_OK;
}
static HRESULT WINAPI pattern(IRawElementProviderSimple *self, PATTERNID id, IUnknown **out) { return *out = NULL, S_OK; }

static HRESULT WINAPI property(IRawElementProviderSimple *self, PROPERTYID id, VARIANT *out) {
  Node *node = NODE_OF(self, simple);
  V_VT(out) = VT_EMPTY;
  if (id == 30003) V_VT(out) = VT_I4, V_I4(out) = node->type;
  if (id == 30005 || id == 30011) V_VT(out) = VT_BSTR, V_BSTR(out) = SysAllocString(id == 30005 ? node->name : node->id);
  if (id == 30010) V_VT(out) = VT_BOOL, V_BOOL(out) = node->flags & DISABLED ? VARIANT_FALSE : VARIANT_TRUE;
  if (id == 30019) V_VT(out) = VT_BOOL, V_BOOL(out) = node->flags & PASSWORD ? VARIANT_TRUE : VARIANT_FALSE;
  return S_OK;
}

static HRESULT WINAPI host(IRawElementProviderSimple *self, IRawElementProviderSimple **out) {
  Node *node = NODE_OF(self, simple);
  *out = NULL;
  return node->parent < 0 ? hostProviderOf(windows[node - nodes], out) : S_OK;
}

static Node *findChild(int parent, int from, int step) {
  for (int i = from; parent >= 0 && i >= 0 && i < count; i += step)
    if (nodes[i].parent == parent) return &nodes[i];
  return NULL;
}

static HRESULT WINAPI navigate(IRawElementProviderFragment *self, enum NavigateDirection way, IRawElementProviderFragment **out) {
  Node *node = NODE_OF(self, fragment);
  int own = node - nodes;
  Node *found = way == NavigateDirection_Parent            ? (node->parent < 0 ? NULL : &nodes[node->parent])
                : way == NavigateDirection_NextSibling     ? findChild(node->parent, own + 1, 1)
                : way == NavigateDirection_PreviousSibling ? findChild(node->parent, own - 1, -1)
                : way == NavigateDirection_FirstChild      ? findChild(own, 0, 1)
                                                           : findChild(own, count - 1, -1);
  return *out = found ? &found->fragment : NULL, S_OK;
}

static HRESULT WINAPI runtimeId(IRawElementProviderFragment *self, SAFEARRAY **out) {
  Node *node = NODE_OF(self, fragment);
  const int appendToHost = 3;
  *out = node->parent < 0 ? NULL : SafeArrayCreateVector(VT_I4, 0, 2);
  if (*out) ((int *)(*out)->pvData)[0] = appendToHost, ((int *)(*out)->pvData)[1] = node - nodes;
  return S_OK;
}

static HRESULT WINAPI bounds(IRawElementProviderFragment *self, struct UiaRect *out) {
  Node *node = NODE_OF(self, fragment);
  POINT corner = {node->rect.left, node->rect.top};
  ClientToScreen(windows[rootOf(node)], &corner);
  *out = (struct UiaRect){corner.x, corner.y, node->rect.right - node->rect.left, node->rect.bottom - node->rect.top};
  return S_OK;
}

static HRESULT WINAPI embedded(IRawElementProviderFragment *self, SAFEARRAY **out) { return *out = NULL, S_OK; }
static HRESULT WINAPI setFocus(IRawElementProviderFragment *self) { return S_OK; }
static HRESULT WINAPI fragmentRoot(IRawElementProviderFragment *self, IRawElementProviderFragmentRoot **out) {
  return *out = &nodes[rootOf(NODE_OF(self, fragment))].root, S_OK;
}

static Node *nodeAt(int window, POINT at) {
  for (int i = count - 1; i > POPUP; i--)
    if (rootOf(&nodes[i]) == window && PtInRect(&nodes[i].rect, at) && PtInRect(&nodes[nodes[i].parent].rect, at)) return &nodes[i];
  return NULL;
}

static HRESULT WINAPI fromPoint(IRawElementProviderFragmentRoot *self, double x, double y, IRawElementProviderFragment **out) {
  int window = NODE_OF(self, root) - nodes;
  POINT at = {x, y};
  ScreenToClient(windows[window], &at);
  Node *found = nodeAt(window, at);
  return *out = found ? &found->fragment : NULL, S_OK;
}
static HRESULT WINAPI focus(IRawElementProviderFragmentRoot *self, IRawElementProviderFragment **out) { return *out = NULL, S_OK; }

static IRawElementProviderSimpleVtbl simpleTable = {simpleQuery, simpleCount, simpleCount, options, pattern, property, host};
static IRawElementProviderFragmentVtbl fragmentTable = {fragmentQuery, fragmentCount, fragmentCount, navigate, runtimeId,
                                                        bounds, embedded, setFocus, fragmentRoot};
static IRawElementProviderFragmentRootVtbl rootTable = {rootQuery, rootCount, rootCount, fromPoint, focus};

static void press(int window, POINT at) {
  Node *node = nodeAt(window, at);
  FILE *log = fopen(logName, "ab");
  fprintf(log, "%ls %ls %ld,%ld\n", node ? node->name : L"nothing", node ? node->id : L"", at.x, at.y);
  fclose(log);
  POINT corner = {20, 150};
  ClientToScreen(windows[MAIN], &corner);
  if (node && !wcscmp(node->name, L"More"))
    SetWindowPos(windows[POPUP], HWND_TOPMOST, corner.x, corner.y, 100, 30, SWP_SHOWWINDOW | SWP_NOACTIVATE);
  if (window == POPUP) ShowWindow(windows[POPUP], SW_HIDE);
}

static LRESULT CALLBACK onMessage(HWND hwnd, UINT message, WPARAM wParam, LPARAM lParam) {
  int window = hwnd == windows[POPUP];
  if (message == WM_GETOBJECT && (LONG)lParam == -25) return returnProvider(hwnd, wParam, lParam, &nodes[window].simple);
  if (message == WM_LBUTTONUP) press(window, (POINT){(short)LOWORD(lParam), (short)HIWORD(lParam)});
  if (message == WM_CLOSE) ExitProcess(0);
  return DefWindowProcW(hwnd, message, wParam, lParam);
}

static HWND create(const wchar_t *className, const wchar_t *title, DWORD extended, DWORD style, int x) {
  RegisterClassW(&(WNDCLASSW){.lpfnWndProc = onMessage, .lpszClassName = className, .hbrBackground = (HBRUSH)(COLOR_WINDOW + 1)});
  return CreateWindowExW(extended, className, title, style, x, 100, 420, 360, NULL, NULL, NULL, NULL);
}

int main(int argc, char **argv) {
  HMODULE core = LoadLibraryW(L"uiautomationcore.dll");
  hostProviderOf = (void *)GetProcAddress(core, "UiaHostProviderFromHwnd");
  returnProvider = (void *)GetProcAddress(core, "UiaReturnRawElementProvider");
  logName = argv[1];
  SetProcessDPIAware();
  CoInitializeEx(NULL, COINIT_MULTITHREADED);
  for (Node *node = nodes; node < nodes + count; node++)
    node->simple.lpVtbl = &simpleTable, node->fragment.lpVtbl = &fragmentTable, node->root.lpVtbl = &rootTable;
  // The popup is made as Qt makes its menus: with this class, and with no owner.
  windows[POPUP] = create(L"Qt683QWindowPopupSaveBits", L"", WS_EX_TOOLWINDOW | WS_EX_NOACTIVATE, WS_POPUP, 0);
  windows[MAIN] = create(L"Provider", L"Provider", 0, WS_OVERLAPPEDWINDOW, 100);
  CreateWindowExW(0, L"Button", L"Classic", WS_CHILD | WS_VISIBLE | BS_AUTOCHECKBOX, 10, 200, 100, 30, windows[MAIN], NULL, NULL, NULL);
  ShowWindow(windows[MAIN], SW_SHOW);
  for (MSG message; GetMessageW(&message, NULL, 0, 0) > 0;) DispatchMessageW(&message);
  return 0;
}
