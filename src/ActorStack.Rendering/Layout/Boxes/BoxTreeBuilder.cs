using ActorStack.Rendering.Css.Selectors;
using ActorStack.Rendering.Style;
using ActorStack.Rendering.Style.Cascade;
using ActorStack.Rendering.Style.Values;

namespace ActorStack.Rendering.Layout.Boxes;

/// <summary>Generates boxes for styled elements and their pseudo-elements.</summary>
internal sealed class BoxTreeBuilder
{
    private readonly LayoutContext _context;
    private readonly int _maxDepth;
    private readonly BoxAssembler _assembler;
    private readonly GeneratedContent _generated;
    private readonly EmbeddedBoxes _embedded;
    private readonly FormControls _controls;

    public BoxTreeBuilder(LayoutContext context, INaturalSizes images, int maxDepth)
    {
        (_context, _maxDepth) = (context, maxDepth);
        _assembler = new(context);
        _generated = new(_assembler, images);
        _embedded = new(_assembler, images);
        _controls = new(_assembler);
    }

    public int DepthReached { get; private set; }

    /// <summary>The initial containing block with the root's box in it, or null when the root has none.</summary>
    public Box? Build(StyledElement? root)
    {
        var boxes = new List<Box>();
        if (root is not null)
        {
            AddElement(root, boxes);
        }

        if (boxes is not [var rootBox])
        {
            return null;
        }

        // The page takes its direction from the body.
        var body = root!.Descendants(1).FirstOrDefault(child => child is { Tag: "body", Style: not null })?.Style;
        var principal = body is not null && body.HandsOnTo(rootBox.Style) ? body : rootBox.Style;
        var style = StyleAdjuster.Anonymous(rootBox.Style, Display.FlowRoot);
        (style.Direction, style.WritingMode) = (principal.Direction, principal.WritingMode);
        if (rootBox.Style.Direction != style.Direction || rootBox.Style.WritingMode != style.WritingMode)
        {
            rootBox.Style = rootBox.Style.Clone();
            (rootBox.Style.Direction, rootBox.Style.WritingMode) = (style.Direction, style.WritingMode);
        }

        return new(BoxKind.Block, style, _context) { Children = boxes, IsAnonymous = true };
    }

    private void AddElement(StyledElement element, List<Box> siblings)
    {
        if (element.Style is not { Display: not Display.None } style || element.Depth >= _maxDepth)
        {
            return;
        }

        DepthReached = Math.Max(DepthReached, element.Depth);
        _context.Check();
        _generated.Counters.Apply(style, element);
        if (element is { IsHtml: true, Tag: "br" or "wbr" })
        {
            siblings.Add(element.Tag == "br"
                ? new(BoxKind.LineBreak, BoxAssembler.WithDisplay(style, Display.Inline), _context) { Source = element }
                : new(BoxKind.Inline, style, _context) { Source = element, Children = [_assembler.WordBreak(style)] });
        }
        else if ((_embedded.Create(element, style) ?? _controls.Create(element, style)) is { } special)
        {
            siblings.AddRange(style.Display == Display.Contents ? [] : [special]);
        }
        else if (style.Display == Display.Contents)
        {
            AddContents(element, style, siblings);
        }
        else
        {
            AddPrincipalBox(element, style, siblings);
        }
    }

    private void AddPrincipalBox(StyledElement element, ComputedStyle style, List<Box> siblings)
    {
        _context.HasFirstLineRules |= element.StyleOf(PseudoElement.FirstLine) is not null;
        var children = new List<Box>(element.Children.Count);
        var marker = style.Display == Display.ListItem ? _generated.Marker(element, style, element.StyleOf(PseudoElement.Marker)) : null;
        if (marker is { Kind: BoxKind.Inline })
        {
            children.Add(marker);
        }

        AddContents(element, style, children);
        children = style.ContentVisibility == ContentVisibility.Hidden && style.Display != Display.Inline
            ? [Concealed(style, children)]
            : children;

        if (element.StyleOf(PseudoElement.FirstLetter) is { } letterStyle && !style.BlockifiesChildren && style.Display != Display.Inline)
        {
            FirstLetter.Wrap(children, letterStyle, _assembler);
        }

        if (element is { IsHtml: true, Tag: "button" or "fieldset" or "input" })
        {
            siblings.Add(_controls.Container(element, style, children));
            return;
        }

        _assembler.Add(siblings, style, element,
            element.Tag == "ruby" && style.Display == Display.Inline ? Ruby.Pair(children, style, _assembler) : children);
        if (marker is { Kind: not BoxKind.Inline })
        {
            siblings[^1].Marker = marker;
        }
    }

    private void AddContents(StyledElement element, ComputedStyle style, List<Box> children)
    {
        _generated.Counters.Enter();
        _generated.AddPseudoElement(element, PseudoElement.Before, children);
        if (element is { IsHtml: true, Tag: "details" })
        {
            AddDetails(element, style, children);
        }
        else
        {
            AddNodes(element.ShownChildren, style, children);
        }

        _generated.AddPseudoElement(element, PseudoElement.After, children);
        _generated.Counters.Leave();
    }

    private void AddNodes(List<StyledChild> nodes, ComputedStyle parent, List<Box> boxes)
    {
        var textStyle = parent.Display == Display.Contents ? _assembler.AnonymousStyle(parent, Display.Inline) : parent;
        foreach (var (child, text) in nodes)
        {
            if (child is null)
            {
                boxes.Add(_assembler.Text(text!, textStyle));
            }
            else
            {
                AddElement(child, boxes);
            }
        }
    }

    private void AddDetails(StyledElement details, ComputedStyle style, List<Box> boxes)
    {
        var summary = details.Children.Where(child => child.Element?.Tag == "summary").Take(1).ToList();
        var rest = new List<Box>();
        AddNodes(summary, style, boxes);
        AddNodes(details.Children.FindAll(child => !summary.Contains(child)), style, rest);
        boxes.AddRange(summary.Count > 0 ? [] : [_assembler.Anonymous(style, Display.Block, [_assembler.Text("Details", style)])]);
        if (details.StyleOf(PseudoElement.DetailsContent) is { Display: not Display.None } content)
        {
            // Its children were styled as those of the details element, so they cannot be flex or grid items.
            var isHidden = content.ContentVisibility == ContentVisibility.Hidden;
            rest = isHidden ? [Concealed(content, rest)] : rest;
            boxes.Add(_assembler.Create(BoxAssembler.WithDisplay(content, Display.Block), null, rest));
        }
    }

    // Hidden contents take no room and are clipped away, but their elements still have rectangles.
    private Box Concealed(ComputedStyle parent, List<Box> contents)
    {
        var style = _assembler.AnonymousStyle(parent, Display.Block).Clone();
        style.Contain = Containment.Layout | Containment.Paint | Containment.InlineSize | Containment.BlockSize;
        style.OverflowX = style.OverflowY = Overflow.Clip;
        return _assembler.Create(style, null, contents, isAnonymous: true);
    }
}
