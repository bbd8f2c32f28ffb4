// A window whose controls exist only in a UI Automation provider. It writes each press, and each character that a field
// gets, to the file that is its first argument. A second slows each step of a reading by that many ms.
// It is aware of DPI, so its pixels are physical.
#include "uia-provider.h"
#include <stdio.h>
#include <stdlib.h>

enum { ROW_COUNT = 8, ROW_PX = 30, NOTCH_PX = 20 };

static HWND form, popup;
static Node *focused, *list, *rows[ROW_COUNT];
static const char *logName;

static void writeLine(const Node *node, const char *detail) {
  FILE *log = fopen(logName, "ab");
  fprintf(log, "%ls %ls %s\n", node ? node->name : L"nothing", node ? node->id : L"", detail);
  fclose(log);
}

static void press(HWND window, POINT at) {
  Node *node = nodeAt(window, at);
  char place[32];
  sprintf(place, "%ld,%ld", at.x, at.y);
  writeLine(node, place);
  if (focused) focused->flags &= ~FOCUSED;
  if ((focused = node)) focused->flags |= FOCUSED;
  POINT corner = {20, 150};
  ClientToScreen(form, &corner);
  if (node && !wcscmp(node->name, L"More"))
    SetWindowPos(popup, HWND_TOPMOST, corner.x, corner.y, 0, 0, SWP_SHOWWINDOW | SWP_NOACTIVATE | SWP_NOSIZE);
  if (window == popup) ShowWindow(popup, SW_HIDE);
}

static void scroll(POINT at, int notches) {
  ScreenToClient(form, &at);
  int shift = min(max(notches * NOTCH_PX, list->rect.bottom - rows[ROW_COUNT - 1]->rect.bottom), list->rect.top - rows[0]->rect.top);
  for (int i = 0; i < ROW_COUNT && PtInRect(&list->rect, at); i++) OffsetRect(&rows[i]->rect, 0, shift);
}

static LRESULT CALLBACK onMessage(HWND hwnd, UINT message, WPARAM wParam, LPARAM lParam) {
  POINT at = {(short)LOWORD(lParam), (short)HIWORD(lParam)};
  if (message == WM_GETOBJECT && (LONG)lParam == -25) return answerGetObject(hwnd, wParam, lParam);
  if (message == WM_LBUTTONUP) press(hwnd, at);
  if (message == WM_MOUSEWHEEL) scroll(at, GET_WHEEL_DELTA_WPARAM(wParam) / WHEEL_DELTA);
  if (message == WM_CHAR) writeLine(focused, (char[]){wParam, 0});
  if (message == WM_CLOSE) ExitProcess(0);
  return DefWindowProcW(hwnd, message, wParam, lParam);
}

static HWND create(const wchar_t *className, const wchar_t *title, DWORD extended, DWORD style, int width, int height) {
  RegisterClassW(&(WNDCLASSW){.lpfnWndProc = onMessage, .lpszClassName = className, .hbrBackground = (HBRUSH)(COLOR_WINDOW + 1)});
  return CreateWindowExW(extended, className, title, style, 100, 100, width, height, NULL, NULL, NULL, NULL);
}

int main(int argc, char **argv) {
  logName = argv[1];
  stepMs = argc > 2 ? atoi(argv[2]) : 0;
  SetProcessDPIAware();
  // The popup is made as Qt makes its menus: with this class, and with no owner.
  popup = create(L"Qt683QWindowPopupSaveBits", L"", WS_EX_TOOLWINDOW | WS_EX_NOACTIVATE, WS_POPUP, 100, 30);
  rootOf(popup)->type = MENU;
  add(rootOf(popup), MENU_ITEM, L"Copy", L"", 0, 0, 100, 30, 0);

  form = create(L"Provider", L"Provider", 0, WS_OVERLAPPEDWINDOW, 420, 360);
  Node *root = rootOf(form);
  add(add(root, GROUP, L"Billing", L"", 0, 0, 100, 50, 0), BUTTON, L"Edit", L"billing", 10, 10, 80, 30, 0);
  add(add(root, GROUP, L"Shipping", L"", 100, 0, 100, 50, 0), BUTTON, L"Edit", L"shipping", 110, 10, 80, 30, 0);
  add(root, BUTTON, L"Later", L"", 10, 60, 80, 30, DISABLED);
  add(root, BUTTON, L"Save", L"", 110, 60, 80, 30, 0);
  add(root, BUTTON, L"Erase", L"", 100, 55, 100, 40, 0);
  add(root, EDIT, L"PIN", L"", 10, 100, 80, 30, PASSWORD);
  add(root, EDIT, L"Town", L"", 110, 100, 80, 30, 0);
  add(root, BUTTON, L"More", L"", 10, 140, 80, 30, 0);
  add(root, BUTTON, L"Classic", L"twin", 220, 200, 80, 30, 0);
  list = add(root, LIST, L"Rows", L"", 220, 0, 100, 100, 0);
  for (int i = 0; i < ROW_COUNT; i++)
    rows[i] = add(list, BUTTON, (wchar_t[]){'R', 'o', 'w', ' ', '0' + i, 0}, L"", 220, i * ROW_PX, 100, ROW_PX, 0);
  CreateWindowExW(0, L"Button", L"Classic", WS_CHILD | WS_VISIBLE | BS_AUTOCHECKBOX, 10, 200, 100, 30, form, NULL, NULL, NULL);
  ShowWindow(form, SW_SHOW);
  for (MSG message; GetMessageW(&message, NULL, 0, 0) > 0;) TranslateMessage(&message), DispatchMessageW(&message);
  return 0;
}
