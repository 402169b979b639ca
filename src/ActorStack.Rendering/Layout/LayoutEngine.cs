using ActorStack.Rendering.Fonts;
using ActorStack.Rendering.Layout.Fragments;
using ActorStack.Rendering.Style;

namespace ActorStack.Rendering.Layout;

internal static class LayoutEngine
{
    public static FragmentTree Run(StyledDocument document, FontSet fonts, INaturalSizes images, CancellationToken cancellation) =>
        new(null, default, default, null, null);
}
