#include <initguid.h>
#include "uia-provider.h"
#include <stddef.h>

#define ELEMENT_NOT_AVAILABLE ((HRESULT)0x80040201)

static Node nodes[256];
static int count;
int stepMs;

static HRESULT(WINAPI *hostProviderOf)(HWND, IRawElementProviderSimple **);
static LRESULT(WINAPI *returnProvider)(HWND, WPARAM, LPARAM, IRawElementProviderSimple *);

#define NODE_OF(self, member) ((Node *)((char *)(self) - offsetof(Node, member)))

static HRESULT query(Node *node, REFIID id, void **out) {
  *out = IsEqualIID(id, &IID_IUnknown) || IsEqualIID(id, &IID_IRawElementProviderSimple) ? (void *)&node->simple
         : IsEqualIID(id, &IID_IRawElementProviderFragment)                              ? (void *)&node->fragment
         : IsEqualIID(id, &IID_IRawElementProviderFragmentRoot) && !node->parent         ? (void *)&node->root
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
  if (node->flags & REMOVED) return ELEMENT_NOT_AVAILABLE;
  if (id == 30003) V_VT(out) = VT_I4, V_I4(out) = node->type;
  if (id == 30005 || id == 30011) V_VT(out) = VT_BSTR, V_BSTR(out) = SysAllocString(id == 30005 ? node->name : node->id);
  if (id == 30010) V_VT(out) = VT_BOOL, V_BOOL(out) = node->flags & DISABLED ? VARIANT_FALSE : VARIANT_TRUE;
  if (id == 30008) V_VT(out) = VT_BOOL, V_BOOL(out) = node->flags & FOCUSED ? VARIANT_TRUE : VARIANT_FALSE;
  if (id == 30019) V_VT(out) = VT_BOOL, V_BOOL(out) = node->flags & PASSWORD ? VARIANT_TRUE : VARIANT_FALSE;
  return S_OK;
}

static HRESULT WINAPI host(IRawElementProviderSimple *self, IRawElementProviderSimple **out) {
  Node *node = NODE_OF(self, simple);
  *out = NULL;
  return node->parent ? S_OK : hostProviderOf(node->window, out);
}

static Node *findChild(const Node *parent, int from, int step) {
  for (int i = from; parent && i >= 0 && i < count; i += step)
    if (nodes[i].parent == parent && !(nodes[i].flags & REMOVED)) return &nodes[i];
  return NULL;
}

static HRESULT WINAPI navigate(IRawElementProviderFragment *self, enum NavigateDirection way, IRawElementProviderFragment **out) {
  Node *node = NODE_OF(self, fragment);
  int own = node - nodes;
  if (stepMs) Sleep(stepMs);
  Node *found = way == NavigateDirection_Parent            ? node->parent
                : way == NavigateDirection_NextSibling     ? findChild(node->parent, own + 1, 1)
                : way == NavigateDirection_PreviousSibling ? findChild(node->parent, own - 1, -1)
                : way == NavigateDirection_FirstChild      ? findChild(node, 0, 1)
                                                           : findChild(node, count - 1, -1);
  return *out = found ? &found->fragment : NULL, S_OK;
}

static HRESULT WINAPI runtimeId(IRawElementProviderFragment *self, SAFEARRAY **out) {
  Node *node = NODE_OF(self, fragment);
  const int appendToHost = 3;
  *out = node->parent ? SafeArrayCreateVector(VT_I4, 0, 2) : NULL;
  if (*out) ((int *)(*out)->pvData)[0] = appendToHost, ((int *)(*out)->pvData)[1] = node - nodes;
  return S_OK;
}

static HRESULT WINAPI bounds(IRawElementProviderFragment *self, struct UiaRect *out) {
  Node *node = NODE_OF(self, fragment);
  if (node->flags & REMOVED) return ELEMENT_NOT_AVAILABLE;
  POINT corner = {node->rect.left, node->rect.top};
  ClientToScreen(node->window, &corner);
  *out = (struct UiaRect){corner.x, corner.y, node->rect.right - node->rect.left, node->rect.bottom - node->rect.top};
  return S_OK;
}

static HRESULT WINAPI embedded(IRawElementProviderFragment *self, SAFEARRAY **out) { return *out = NULL, S_OK; }
static HRESULT WINAPI setFocus(IRawElementProviderFragment *self) { return S_OK; }
static HRESULT WINAPI fragmentRoot(IRawElementProviderFragment *self, IRawElementProviderFragmentRoot **out) {
  return *out = &rootOf(NODE_OF(self, fragment)->window)->root, S_OK;
}

Node *nodeAt(HWND window, POINT at) {
  for (Node *node = nodes + count - 1; node >= nodes; node--)
    if (node->window == window && node->parent && !(node->flags & REMOVED) && PtInRect(&node->rect, at) && PtInRect(&node->parent->rect, at))
      return node;
  return NULL;
}

static HRESULT WINAPI fromPoint(IRawElementProviderFragmentRoot *self, double x, double y, IRawElementProviderFragment **out) {
  HWND window = NODE_OF(self, root)->window;
  POINT at = {x, y};
  ScreenToClient(window, &at);
  Node *found = nodeAt(window, at);
  return *out = found ? &found->fragment : NULL, S_OK;
}
static HRESULT WINAPI focus(IRawElementProviderFragmentRoot *self, IRawElementProviderFragment **out) { return *out = NULL, S_OK; }

static IRawElementProviderSimpleVtbl simpleTable = {simpleQuery, simpleCount, simpleCount, options, pattern, property, host};
static IRawElementProviderFragmentVtbl fragmentTable = {fragmentQuery, fragmentCount, fragmentCount, navigate, runtimeId,
                                                        bounds, embedded, setFocus, fragmentRoot};
static IRawElementProviderFragmentRootVtbl rootTable = {rootQuery, rootCount, rootCount, fromPoint, focus};

Node *add(Node *parent, int type, const wchar_t *name, const wchar_t *id, int x, int y, int width, int height, int flags) {
  Node *node = &nodes[count];
  *node = (Node){{&simpleTable}, {&fragmentTable}, {&rootTable}, parent, parent ? parent->window : NULL, type, flags};
  wcscpy(node->name, name);
  wcscpy(node->id, id);
  SetRect(&node->rect, x, y, x + width, y + height);
  count++;
  return node;
}

Node *rootOf(HWND window) {
  for (Node *node = nodes; node < nodes + count; node++)
    if (node->window == window && !node->parent) return node;
  RECT client;
  GetClientRect(window, &client);
  Node *root = add(NULL, PANE, L"", L"", 0, 0, client.right, client.bottom, 0);
  root->window = window;
  return root;
}

LRESULT answerGetObject(HWND window, WPARAM wParam, LPARAM lParam) {
  if (!returnProvider) {
    HMODULE core = LoadLibraryW(L"uiautomationcore.dll");
    hostProviderOf = (void *)GetProcAddress(core, "UiaHostProviderFromHwnd");
    returnProvider = (void *)GetProcAddress(core, "UiaReturnRawElementProvider");
    CoInitializeEx(NULL, COINIT_MULTITHREADED);
  }
  return returnProvider(window, wParam, lParam, &rootOf(window)->simple);
}

void putButton(HWND window, const wchar_t *name, int left, int top, int right, int bottom, int flags) {
  Node *old = nodeAt(window, (POINT){left, top});
  if (old) old->flags |= REMOVED;
  if (name) add(rootOf(window), BUTTON, name, L"", left, top, right - left, bottom - top, flags);
}
