// What the editor uses of CodeMirror. It is bundled as the global `cm`.
export { defaultKeymap, history, redo, undo } from "@codemirror/commands";
export { bracketMatching } from "@codemirror/language";
export { setDiagnostics } from "@codemirror/lint";
export { EditorState, StateEffect, StateField } from "@codemirror/state";
export {
  Decoration,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  runScopeHandlers,
  WidgetType,
} from "@codemirror/view";
