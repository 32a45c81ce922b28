// What the editor uses of CodeMirror. It is bundled as the global `cm`.
export { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
export { bracketMatching } from "@codemirror/language";
export { setDiagnostics } from "@codemirror/lint";
export { StateEffect, StateField } from "@codemirror/state";
export {
  Decoration,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  WidgetType,
} from "@codemirror/view";
